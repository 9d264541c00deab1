import { Base, type Diagnostic, JustidError, type Status } from "../binding/justid";
import type { Library } from "../binding/library";
import type { Problem } from "../common/problem";

/** A phone's browser would rather end the tab than refuse memory, so the limit is a quarter of what the device has. */
function memoryLimit(): string {
  const gigabytes = (globalThis.navigator as { deviceMemory?: number } | undefined)?.deviceMemory ?? 4;
  return String(Math.min(1536, Math.round(gigabytes * 256)));
}

/** A base that holds the problem. The warnings of its files are added to `warnings`. */
export function open(library: Library, problem: Problem, warnings: Diagnostic[] = []): Base {
  library.setFiles(problem.files);
  const base = new Base(library);
  try {
    for (const [option, value] of Object.entries({ "memory-limit": memoryLimit(), ...problem.options }))
      base.set(option, value);
    for (const input of problem.inputs) {
      base.loadFile(input);
      warnings.push(...base.diagnostics());
    }
    for (const table of problem.tables) base.loadTable(table);
    for (const setting of problem.settings) base.give(setting);
    return base;
  } catch (error) {
    base.free();
    throw error;
  }
}

/** What `work` gives, or if it fails with one of the statuses, what `otherwise` does. */
export function recover<Result>(
  statuses: Status[],
  work: () => Result,
  otherwise: (error: JustidError) => Result,
): Result {
  try {
    return work();
  } catch (error) {
    if (error instanceof JustidError && statuses.includes(error.status)) return otherwise(error);
    throw error;
  }
}

export const STOPPED: Status[] = ["interrupted", "time limit"];
/** How a list that is too long, or endless, fails. */
export const TOO_LONG: Status[] = ["bad input", "out of memory", "memory limit"];
