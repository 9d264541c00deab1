/** A page's side of a worker. Calls take turns, and a worker that cannot go on is replaced. */
import type { Diagnostic } from "../binding/justid";
import { startWorker, unpack } from "../common/assets";
import type { Call, Failure, Reply, Service, Start } from "./messages";
import type { Services } from "./services";

/** A worker that has not heeded a stop by then is ended: one that sees flags, and one that does not. */
const GRACE_MILLISECONDS = { seeing: 2000, blind: 250 };

/** What an ended worker had found is lost. Where a part is worth having, a new one searches for it, this long at most. */
const RECOVERY_MILLISECONDS = 2000;
const GIVE_PARTS: Service[] = ["solve", "propagate", "run"];

const OUT_OF_MEMORY =
  "Out of memory: this needs more than a browser tab has. Try smaller types, or the justid program, which can use all of a machine's memory.";

export class SolverError extends Error {
  readonly status: Failure["status"];
  readonly diagnostics: Diagnostic[];

  constructor({ status, message, diagnostics }: Failure) {
    const isMemory = status === "out of memory" || status === "memory limit";
    super(isMemory ? OUT_OF_MEMORY : status === "interrupted" ? "Stopped." : message);
    this.status = isMemory ? "out of memory" : status;
    this.diagnostics = diagnostics;
  }
}

const STOPPED: Failure = { status: "interrupted", message: "", diagnostics: [] };

/** Null while nothing runs. */
export type Activity = { phase: string; since: number } | null;

interface Job {
  service: Service;
  values: unknown[];
  milliseconds: number;
  resolve(result: unknown): void;
  reject(error: SolverError): void;
}

function dismiss(worker: Worker): void {
  worker.onmessage = worker.onerror = null;
  worker.terminate();
}

function newFlag(): string {
  return URL.createObjectURL(new Blob([], { type: "text/javascript" }));
}

export class Solver {
  onActivity: (activity: Activity) => void = () => {};
  private worker?: Promise<Worker>;
  private seesFlags = false;
  private waiting: Job[] = [];
  private running?: { job: Job; flag: string; since: number; deadline?: ReturnType<typeof setTimeout> };

  ask<Name extends Service>(service: Name, ...values: Parameters<Services[Name]>): Promise<ReturnType<Services[Name]>> {
    return new Promise((resolve, reject) => {
      this.waiting.push({ service, values, milliseconds: Infinity, resolve, reject });
      this.startNext();
    });
  }

  /** Drops the calls that wait, and stops the one that runs. With `wantsPart`, that gives what it has found, if it can. */
  stop(wantsPart = false): void {
    for (const job of this.waiting.splice(0)) job.reject(new SolverError(STOPPED));
    const { running } = this;
    if (!running) return;
    const { job, flag, since } = running;
    const recovers = wantsPart && !this.seesFlags && job.milliseconds === Infinity && GIVE_PARTS.includes(job.service);
    const end = (): void => {
      if (recovers) {
        this.waiting.unshift({ ...job, milliseconds: Math.min(performance.now() - since, RECOVERY_MILLISECONDS) });
        job.reject = () => {};
      }
      this.finish({ failure: STOPPED }, true);
    };
    URL.revokeObjectURL(flag);
    clearTimeout(running.deadline);
    running.deadline = setTimeout(end, GRACE_MILLISECONDS[this.seesFlags ? "seeing" : "blind"]);
  }

  private async launch(): Promise<Worker> {
    const [worker, binary] = await Promise.all([startWorker("solver"), unpack("library")]);
    worker.onmessage = ({ data }: MessageEvent<Reply>) => this.hear(data);
    worker.onerror = event => this.crash(event.message);
    worker.postMessage({ binary, lastingFlag: newFlag() } satisfies Start, [binary]);
    return worker;
  }

  private crash(reason: unknown): void {
    this.hear({ failure: { status: "crash", message: `The solver could not run: ${reason}`, diagnostics: [] } });
  }

  private startNext(): void {
    const job = this.running ? undefined : this.waiting.shift();
    if (!job) return;
    const call: Call = { service: job.service, values: job.values, milliseconds: job.milliseconds, flag: newFlag() };
    this.running = { job, flag: call.flag, since: performance.now() };
    this.report("working");
    this.worker ??= this.launch();
    this.worker.then(worker => worker.postMessage(call)).catch(error => this.crash(error));
  }

  private report(phase: string): void {
    const { running } = this;
    if (running)
      this.onActivity({ phase: running.job.milliseconds < Infinity ? "stopping" : phase, since: running.since });
  }

  private hear(reply: Reply): void {
    if (!("phase" in reply)) {
      // WebAssembly's memory never shrinks, so only a new worker gives it back.
      this.finish(
        reply,
        "failure" in reply && ["crash", "out of memory", "memory limit"].includes(reply.failure.status),
      );
    } else {
      this.seesFlags = reply.seesFlags;
      this.report(reply.phase);
    }
  }

  private finish(reply: Exclude<Reply, { phase: string }>, endsWorker: boolean): void {
    if (endsWorker) {
      this.worker?.then(dismiss).catch(() => {});
      this.worker = undefined;
    }
    if (!this.running) return;
    const { job, flag, deadline } = this.running;
    this.running = undefined;
    clearTimeout(deadline);
    URL.revokeObjectURL(flag);
    this.onActivity(null);
    if ("result" in reply) job.resolve(reply.result);
    else job.reject(new SolverError(reply.failure));
    this.startNext();
  }
}
