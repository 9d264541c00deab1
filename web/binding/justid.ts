/** justid.h as classes; its comments are the reference. A status other than "done" or "no model" is thrown. */
import { type Argument, type Library, OUT, type Rows, type Value } from "./library";

const STATUSES = [
  "done",
  "no model",
  "bad input",
  "out of memory",
  "memory limit",
  "time limit",
  "interrupted",
] as const;
const TRUTHS = ["false", "unknown", "true"] as const;
const FINDINGS = ["clash", "open", "holds", "fails"] as const;

export type Status = (typeof STATUSES)[number];
export type Truth = (typeof TRUTHS)[number];
export type Finding = (typeof FINDINGS)[number];

/** A row whose columns justid.h names. Numbers are texts too, and what is missing is "". */
type Named<Column extends string> = Record<Column, string>;
export type Diagnostic = Named<"severity" | "file" | "line" | "column" | "end_line" | "end_column" | "message">;
export type Block = Named<"kind" | "name" | "file" | "line">;
export type Declaration = Named<
  "name" | "kind" | "arguments" | "type" | "partial" | "role" | "reading" | "file" | "line"
>;
export type Annotation = Named<"name" | "key" | "text">;
export type Directive = Named<"statement" | "directive" | "label" | "symbol">;
export type Cause = Named<"kind" | "file" | "line" | "text" | "binding" | "reading" | "group" | "minimal">;
export type WhyNode = Named<"kind" | "text" | "binding" | "fails" | "reading" | "file" | "line">;
export type WhyEdge = Named<"from" | "to" | "loops">;
export type Figure = Named<"name" | "value">;

/** The values from `low` to `high` that an application to `elements` can take. */
export interface Range {
  elements: Value[];
  low: Value;
  high: Value;
  excludesLow: boolean;
  excludesHigh: boolean;
}

export interface Goal {
  terms: string[];
  maximize: boolean;
  /** Whether the next best follow the best. */
  ranked?: boolean;
}

export class JustidError extends Error {
  constructor(
    readonly status: Status,
    message: string,
    readonly diagnostics: Diagnostic[],
  ) {
    super(message || status);
  }
}

function named<Row>({ columns, rows }: Rows): Row[] {
  return rows.map(row => Object.fromEntries(row.map((value, at) => [columns[at], value.text])) as Row);
}

abstract class Handle {
  constructor(
    protected readonly library: Library,
    protected readonly base: number,
    protected readonly self: number,
  ) {}

  abstract free(): void;

  /** Frees the handle after `work`. */
  use<Result>(work: (handle: this) => Result): Result {
    try {
      return work(this);
    } finally {
      this.free();
    }
  }

  /** The errors and warnings of the last call. */
  diagnostics(): Diagnostic[] {
    return named(this.library.takeRows(this.library.call("diagnostics", this.base, OUT)[1] ?? 0));
  }

  /** What the call stored for each OUT, or null for "no model". */
  protected attempt(name: string, ...values: Argument[]): number[] | null {
    const [code, ...results] = this.library.call(name, this.self, ...values);
    const status = STATUSES[code] ?? "bad input";
    if (status === "done" || status === "no model") return status === "done" ? results : null;
    throw new JustidError(status, this.library.text(this.library.call("message", this.base)[0]), this.diagnostics());
  }

  /** The one result of a call, which is 0 for "no model". */
  protected word(name: string, ...values: Argument[]): number {
    return this.attempt(name, ...values, OUT)?.[0] ?? 0;
  }

  protected text(name: string, ...values: Argument[]): string {
    return this.library.text(this.word(name, ...values));
  }

  protected list<Row>(name: string, ...values: Argument[]): Row[] {
    return this.listOrNull<Row>(name, ...values) ?? [];
  }

  protected listOrNull<Row>(name: string, ...values: Argument[]): Row[] | null {
    const rows = this.word(name, ...values);
    return rows ? named(this.library.takeRows(rows)) : null;
  }

  protected model(name: string, ...values: Argument[]): Model | null {
    const model = this.word(name, ...values);
    return model ? new Model(this.library, this.base, model) : null;
  }

  protected search(name: string, ...values: Argument[]): Search {
    return new Search(this.library, this.base, this.word(name, ...values));
  }

  protected searchFor(name: string, { terms, maximize, ranked }: Goal): Search {
    return this.search(name, terms, terms.length, (maximize ? 1 : 0) + (ranked ? 2 : 0));
  }
}

export class Base extends Handle {
  constructor(library: Library) {
    const [code, base = 0] = library.call("new", OUT);
    if (code) throw new JustidError("out of memory", "", []);
    super(library, base, base);
    library.call("on_progress", base, library.progressHook, 0);
  }

  free = (): void => void this.library.call("free", this.self);
  loadFile = (path: string): void => void this.attempt("load_file", path);
  loadTable = (source: string): void => void this.attempt("load_table", source);
  give = (setting: string): void => void this.attempt("give", setting);
  set = (option: string, value: string | null): void => void this.attempt("set", option, value);
  check = (): void => void this.attempt("check");
  statistics = (): Figure[] => this.list("statistics");
  blocks = (): Block[] => this.list("blocks");
  vocabulary = (): Declaration[] => this.list("vocabulary");
  annotations = (): Annotation[] => this.list("annotations");
  display = (): Directive[] => this.list("display");
  structure = (): Model => new Model(this.library, this.base, this.word("structure"));
  expand = (): Search => this.search("expand");
  optimize = (goal: Goal): Search => this.searchFor("optimize", goal);
  sample = (draws: number): Search => this.search("sample", draws);
  count = (): string => this.text("count");
  query = (name: string | null, most?: number): Rows => this.library.takeRows(this.word("query", name), most);
  withdrawFacts = (): Cause[] | null => this.listOrNull("withdraw_facts");
  ground = (): string => this.text("ground");
  session = (): Session => new Session(this.library, this.base, this.word("session_new"));
}

export class Session extends Handle {
  free = (): void => void this.library.call("session_free", this.self);
  assume = (formula: string): void => void this.attempt("assume", formula);
  retract = (formula: string): void => void this.attempt("retract", formula);
  assumptions = (): string[] => this.list<Named<"formula">>("assumptions").map(row => row.formula);
  propagateSoFar = (): Model | null => this.model("propagate_so_far");
  count = (): string => this.text("session_count");
  expand = (): Search => this.search("session_expand");
  optimize = (goal: Goal): Search => this.searchFor("session_optimize", goal);

  propagate(symbols: string[] | null, endsOnly: boolean): Model | null {
    return this.model("propagate_some", symbols?.join() ?? null, Number(endsOnly));
  }

  relevant(goals: string[] | null): string[] | null {
    return this.listOrNull<Named<"question">>("relevant", goals?.join() ?? null)?.map(row => row.question) ?? null;
  }

  truth(formula: string): Truth | null {
    return TRUTHS[this.attempt("session_truth", formula, OUT)?.[0] ?? -1] ?? null;
  }

  explain(formula: string | null): { finding: Finding; causes: Cause[] } {
    const [finding = 0, rows = 0] = this.attempt("session_explain", formula, 1, OUT, OUT) ?? [];
    return { finding: FINDINGS[finding] ?? "open", causes: named(this.library.takeRows(rows)) };
  }

  withdraw(formula: string | null): string[] | null {
    return this.listOrNull<Named<"formula">>("withdraw", formula)?.map(row => row.formula) ?? null;
  }
}

export class Search extends Handle {
  free = (): void => void this.library.call("search_free", this.self);
  next = (): Model | null => this.model("next");
  bestSoFar = (): Model | null => this.model("best_so_far");
}

export class Model extends Handle {
  free = (): void => void this.library.call("model_free", this.self);
  covers = (): string => this.property("model_covers");
  optimum = (term: number): string => this.property("model_optimum_at", term);
  bound = (): string => this.property("model_bound");
  source = (): string => this.text("model_text");
  whyText = (format: "tree" | "dot"): string => this.text("model_why_text", format);

  rows(symbol: string, truth: Truth, most?: number): Rows {
    return this.library.takeRows(this.word("model_rows", symbol, TRUTHS.indexOf(truth)), most);
  }

  questions(symbol: string): Rows {
    return this.library.takeRows(this.word("model_questions", symbol));
  }

  ranges(name: string, most?: number): Range[] {
    const { columns, rows } = this.library.takeRows(this.word("model_ranges", name), most);
    const arity = columns.lastIndexOf("low");
    return rows.map(row => {
      const [low, high, lowExcluded, highExcluded] = row.slice(arity) as [Value, Value, Value, Value];
      return {
        elements: row.slice(0, arity),
        low,
        high,
        excludesLow: !!lowExcluded.real,
        excludesHigh: !!highExcluded.real,
      };
    });
  }

  why(): { nodes: WhyNode[]; edges: WhyEdge[] } {
    const [nodes = 0, edges = 0] = this.attempt("model_why", OUT, OUT) ?? [];
    return { nodes: named(this.library.takeRows(nodes)), edges: named(this.library.takeRows(edges)) };
  }

  private property(name: string, ...values: Argument[]): string {
    return this.library.text(this.library.call(name, this.self, ...values)[0]);
  }
}
