import { JustidError } from "../binding/justid";
import { Library } from "../binding/library";
import type { Call, Failure, Reply, Start } from "./messages";
import { Services } from "./services";

const POLL_MILLISECONDS = 100;

function reply(message: Reply): void {
  postMessage(message);
}

declare function importScripts(address: string): void;

/**
 * A busy worker gets no messages, and a page from disk may not share memory. But it can load an empty script of the
 * page's, until the page revokes it.
 */
function isThere(flag: string): boolean {
  try {
    importScripts(flag);
    return true;
  } catch {
    return false;
  }
}

/** It interrupts a call only once, so that what was found by then can still be read. */
function progressHook(flag: string, canSeeFlags: boolean): (phase: string) => boolean {
  let next = performance.now() + POLL_MILLISECONDS;
  let isHeeded = false;
  return phase => {
    if (performance.now() < next) return false;
    next = performance.now() + POLL_MILLISECONDS;
    reply({ phase });
    if (isHeeded || !canSeeFlags || isThere(flag)) return false;
    isHeeded = true;
    return true;
  };
}

function failureOf(error: unknown): Failure {
  if (error instanceof JustidError)
    return { status: error.status, message: error.message, diagnostics: error.diagnostics };
  const message = error instanceof Error ? error.message : String(error);
  if (/call stack|recursion/i.test(message))
    return {
      status: "crash",
      message: "This is nested too deeply for a browser. The justid program can take it.",
      diagnostics: [],
    };
  // GMP aborts when it gets no memory.
  const isMemory = error instanceof RangeError || /memory|^Aborted/i.test(message);
  return { status: isMemory ? "out of memory" : "crash", message, diagnostics: [] };
}

self.onmessage = ({ data: { binary, lastingFlag } }: MessageEvent<Start>) => {
  const canSeeFlags = isThere(lastingFlag);
  const started = Library.start(binary).then(library => ({ library, services: new Services(library) }));
  self.onmessage = async ({ data: { service, values, flag } }: MessageEvent<Call>) => {
    try {
      const { library, services } = await started;
      library.onProgress = progressHook(flag, canSeeFlags);
      reply({ result: (services[service] as (...values: unknown[]) => unknown)(...values) });
    } catch (error) {
      reply({ failure: failureOf(error) });
    }
  };
};
