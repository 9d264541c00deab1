/** What a page and its worker tell each other.  */
import type { Diagnostic, Status } from "../binding/justid";
import type { Services } from "./services";

export type Service = keyof Services;

export interface Start {
  binary: ArrayBuffer;
  /** One that is never revoked. A worker that cannot see it heeds no flags, and the page has to end it. */
  lastingFlag: string;
}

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
