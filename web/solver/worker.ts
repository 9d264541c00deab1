import { JustidError } from "../binding/justid";
import { Library } from "../binding/library";
import type { Call, Failure, Reply, Start } from "./messages";
import { Services } from "./services";

const POLL_MILLISECONDS = 100;

function reply(message: Reply): void {
  postMessage(message);
}

declare function importScripts(address: string): void;

/** A busy worker gets no messages, but it can load an empty script of the page's until the page revokes it. */
function isThere(flag: string): boolean {
  try {
    importScripts(flag);
    return true;
  } catch {
    return false;
  }
}

/** It interrupts a call only once, so that what was found by then can still be read. */
function progressHook({ flag, milliseconds }: Call, seesFlags: boolean): (phase: string) => boolean {
  const start = performance.now();
  let next = start + POLL_MILLISECONDS;
  let isHeeded = false;
  return phase => {
    const now = performance.now();
    if (now < next) return false;
    next = now + POLL_MILLISECONDS;
    reply({ phase, seesFlags });
    if (isHeeded) return false;
    isHeeded = now - start > milliseconds || (seesFlags && !isThere(flag));
    return isHeeded;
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
  const seesFlags = isThere(lastingFlag);
  const started = Library.start(binary).then(library => ({ library, services: new Services(library) }));
  self.onmessage = async ({ data: call }: MessageEvent<Call>) => {
    try {
      const { library, services } = await started;
      library.onProgress = progressHook(call, seesFlags);
      reply({ result: (services[call.service] as (...values: unknown[]) => unknown)(...call.values) });
    } catch (error) {
      reply({ failure: failureOf(error) });
    }
  };
};
