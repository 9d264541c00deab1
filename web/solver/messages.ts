/** What a page and its worker tell each other. The page's first message is the WebAssembly binary. */
import type { Diagnostic, Status } from "../binding/justid";
import type { Services } from "./services";

export type Service = keyof Services;

export interface Call {
  service: Service;
  values: unknown[];
  /** A blob's address, which the page revokes to stop the call. */
  flag: string;
}

export interface Failure {
  /** "crash" is anything that the library did not report itself. */
  status: Status | "crash";
  message: string;
  diagnostics: Diagnostic[];
}

export type Reply = { phase: string } | { result: unknown } | { failure: Failure };
