import { JustidError } from "../binding/justid";
import { Library } from "../binding/library";
import type { Call, Failure, Reply } from "./messages";
import { Services } from "./services";

const POLL_MILLISECONDS = 100;

function reply(message: Reply): void {
  postMessage(message);
}

/** A busy worker gets no messages, and a page from disk may not share memory. But it can look whether a blob is there. */
function isThere(flag: string): boolean {
  try {
    const request = new XMLHttpRequest();
    request.open("GET", flag, false);
    request.send();
    return true;
  } catch {
    return false;
  }
}

/** Where a browser forbids that, the page has to end the worker. */
const ownFlag = URL.createObjectURL(new Blob());
const canSeeFlags = isThere(ownFlag);

/** It interrupts a call only once, so that what was found by then can still be read. */
function progressHook(flag: string): (phase: string) => boolean {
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

self.onmessage = ({ data: binary }: MessageEvent<ArrayBuffer>) => {
  const started = Library.start(binary).then(library => ({ library, services: new Services(library) }));
  self.onmessage = async ({ data: { service, values, flag } }: MessageEvent<Call>) => {
    try {
      const { library, services } = await started;
      library.onProgress = progressHook(flag);
      reply({ result: (services[service] as (...values: unknown[]) => unknown)(...values) });
    } catch (error) {
      reply({ failure: failureOf(error) });
    }
  };
};
