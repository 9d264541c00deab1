/** The playground's questions: each loads the files anew. */
import type {
  Base,
  Block,
  Cause,
  Diagnostic,
  Figure,
  Finding,
  Model,
  Search,
  Status,
  WhyEdge,
  WhyNode,
} from "../binding/justid";
import type { Library } from "../binding/library";
import type { Problem } from "../common/problem";
import { open, recover, STOPPED } from "./open";
import { type Table, tableOf } from "./tables";

const MOST_ROWS = 2000;

export type Inference =
  "expand" | "count" | "minimize" | "maximize" | "propagate" | "query" | "explain" | "sample" | "ground";

export interface Request {
  inference: Inference;
  /** The most models to give. */
  most: number;
  terms: string[];
  /** Whether the next best models follow the best. */
  ranked: boolean;
  query: string;
  /** To explain; "" for why there is no model. */
  formula: string;
}

export interface ShownModel {
  tables: Table[];
  covers: string;
  optima: string[];
  bound: string;
}

export interface Justification {
  nodes: WhyNode[];
  edges: WhyEdge[];
  dot: string;
}

export type Result =
  | { kind: "models"; models: ShownModel[]; isExhausted: boolean; stop: Status | null }
  | { kind: "consequences"; model: ShownModel | null; stop: Status | null }
  | { kind: "count"; count: string }
  | { kind: "rows"; columns: string[]; rows: string[][]; count: number }
  | { kind: "explanation"; finding: Finding; causes: Cause[]; withdraw: Cause[] | null }
  | { kind: "ground"; text: string };

export interface Report {
  result: Result;
  figures: Figure[];
  warnings: Diagnostic[];
}

export interface Survey {
  /** Null if the files cannot be read. */
  blocks: Block[] | null;
  diagnostics: Diagnostic[];
}

export function survey(library: Library, problem: Problem): Survey {
  const found: Survey = { blocks: null, diagnostics: [] };
  const work = (base: Base): void => {
    found.blocks = base.blocks();
    if (!found.blocks.some(block => block.kind === "vocabulary")) return;
    base.check();
    found.diagnostics.push(...base.diagnostics());
  };
  recover(
    ["bad input"],
    () => open(library, problem, found.diagnostics).use(work),
    error => void found.diagnostics.push(...error.diagnostics),
  );
  return found;
}

/** One inference. It keeps its models, whose justifications and texts are made on request. */
export class Run {
  private readonly base: Base;
  private readonly models: Model[] = [];
  private readonly warnings: Diagnostic[] = [];

  constructor(library: Library, problem: Problem) {
    this.base = open(library, problem);
  }

  free(): void {
    this.base.free();
  }

  answer(request: Request): Report {
    return { result: this.result(request), figures: this.base.statistics(), warnings: this.warnings };
  }

  justify(position: number): Justification | null {
    const model = this.models[position];
    return model ? { ...model.why(), dot: model.whyText("dot") } : null;
  }

  source(position: number): string | null {
    return this.models[position]?.source() ?? null;
  }

  private result(request: Request): Result {
    const { base } = this;
    switch (request.inference) {
      case "expand":
        return this.list(base.expand(), request, false);
      case "sample":
        return this.list(base.sample(request.most), request, false);
      case "minimize":
      case "maximize":
        return this.list(base.optimize({ ...request, maximize: request.inference === "maximize" }), request, true);
      case "count":
        return { kind: "count", count: base.count() };
      case "propagate":
        return this.propagate();
      case "query": {
        const { columns, rows, count } = base.query(request.query || null, MOST_ROWS);
        return { kind: "rows", columns, rows: rows.map(row => row.map(value => value.text)), count };
      }
      case "explain": {
        const { finding, causes } = this.noting(base.session().explain(request.formula || null));
        const withdraw =
          finding === "clash" ? recover([...STOPPED, "bad input"], base.withdrawFacts, () => null) : null;
        return { kind: "explanation", finding, causes, withdraw };
      }
      case "ground":
        return { kind: "ground", text: base.ground() };
    }
  }

  /** Keeps the warnings of the call that gave `result`. */
  private noting<Given>(result: Given): Given {
    this.warnings.push(...this.base.diagnostics());
    return result;
  }

  private list(search: Search, { most }: Request, hasGoal: boolean): Result {
    const { models } = this;
    let isExhausted = false;
    const work = (): null => {
      while (models.length < most && !isExhausted) {
        const model = this.noting(search.next());
        if (model) models.push(model);
        else isExhausted = true;
      }
      return null;
    };
    const stop = recover<Status | null>(STOPPED, work, error => {
      const best = hasGoal && !models.length ? search.bestSoFar() : null;
      if (best) models.push(best);
      return error.status;
    });
    return { kind: "models", models: this.show(), isExhausted, stop };
  }

  private propagate(): Result {
    const session = this.base.session();
    const [model, stop] = recover<[Model | null, Status | null]>(
      STOPPED,
      () => [this.noting(session.propagate(null, false)), null],
      error => [session.propagateSoFar(), error.status],
    );
    if (model) this.models.push(model);
    return { kind: "consequences", model: this.show()[0] ?? null, stop };
  }

  private show(): ShownModel[] {
    const symbols = this.base.vocabulary().filter(symbol => symbol.role !== "given");
    return this.models.map(model => {
      const optima: string[] = [];
      while (model.optimum(optima.length)) optima.push(model.optimum(optima.length));
      const tables = symbols.map(symbol => tableOf(model, symbol));
      return { tables, covers: model.covers(), optima, bound: model.bound() };
    });
  }
}
