/** What a page and its worker tell each other.  */
import type { Diagnostic, Status } from "../binding/justid";
import type { Services } from "./services";

export type Service = keyof Services;

export interface Start {
  binary: ArrayBuffer;
  /** One that is never revoked. The worker of a page from disk cannot see even that. */
  lastingFlag: string;
}

export interface Call {
  service: Service;
  values: unknown[];
  /** A blob's address, which the page revokes to stop the call. */
  flag: string;
  /** After which it stops by itself. */
  milliseconds: number;
}

export interface Failure {
  /** "crash" is anything that the library did not report itself. */
  status: Status | "crash";
  message: string;
  diagnostics: Diagnostic[];
}

export type Reply = { phase: string; seesFlags: boolean } | { result: unknown } | { failure: Failure };
