/** From a vocabulary, its annotations and its display block to a form. */
import type { Annotation, Base, Declaration, Directive, Model, Range } from "../binding/justid";
import {
  type Answer,
  type Field,
  type Form,
  type Given,
  type Input,
  inWords,
  NO,
  type Objective,
  YES,
} from "../common/form";
import type { Problem } from "../common/problem";
import { recover, TOO_LONG } from "./open";
import { isEnd, isSingle, keyOf, questionCount } from "./ranges";

const MOST_QUESTIONS = 5000;
const MOST_ANSWERS = 2000;
/** More integers than this are typed, not picked. */
const MOST_LISTED_INTEGERS = 12;
const MOST_GIVEN_ROWS = 200;

/** A field, with what it takes to find its questions and answers in a model. */
export interface Subject {
  field: Field;
  keys: string[];
  /** Of each listed answer that is a number. */
  numbers: Map<string, number>;
}

/** By the name of a built-in type, or the kind of an element. */
const INPUTS = new Map<string, Input>(
  Object.entries({
    nat: "integer",
    int: "integer",
    integer: "integer",
    float: "real",
    fraction: "real",
    real: "real",
    date: "date",
    clock: "clock",
    char: "string",
    string: "string",
  } as const),
);

/** Null if they are too many to pick from. */
function listedAnswers(ranges: Range[], input: Input): (Answer & { real: number })[] | null {
  if (ranges.length > MOST_ANSWERS) return null;
  const answers: (Answer & { real: number })[] = [];
  for (const range of ranges) {
    const { low, high } = range;
    if (!isEnd(low) || !isEnd(high)) return null;
    if (isSingle(range)) {
      answers.push(low);
      continue;
    }
    const isShort =
      Number.isSafeInteger(low.real) && Number.isSafeInteger(high.real) && high.real - low.real < MOST_LISTED_INTEGERS;
    if (input === "real" || low.kind !== "integer" || !isShort) return null;
    for (let real = low.real; real <= high.real; real++) answers.push({ source: `${real}`, text: `${real}`, real });
  }
  return answers;
}

class Builder {
  private readonly declarations: Declaration[];
  private readonly annotations: Annotation[];
  private readonly display: Directive[];

  constructor(
    private readonly base: Base,
    private readonly structure: Model,
    private readonly problem: Problem,
  ) {
    this.declarations = base.vocabulary();
    this.annotations = base.annotations();
    this.display = base.display();
  }

  build(): { form: Form; subjects: Subject[]; goals: string[] } {
    const introduction = this.display.find(row => row.directive === "introduction")?.label ?? "";
    const form: Form = { introduction, sections: [], given: [], objectives: this.namedObjectives(), omitted: [] };
    const subjects: Subject[] = [];
    const others: Objective[] = [];
    const symbols = this.declarations.filter(symbol => symbol.kind === "predicate" || symbol.kind === "function");
    for (const symbol of symbols.filter(symbol => this.isShown(symbol))) {
      if (symbol.role === "given") {
        form.given.push(
          ...recover(
            TOO_LONG,
            () => [this.given(symbol)],
            () => [],
          ),
        );
        continue;
      }
      const subject = recover(
        TOO_LONG,
        () => this.subject(symbol),
        () => null,
      );
      if (subject) subjects.push(subject);
      else form.omitted.push(this.label(symbol));
      if (subject) (subject.field.isGoal ? form.objectives : others).push(...this.objectiveOf(symbol, subject.field));
    }
    form.objectives.push(...others);
    const headingOf = (field: Field): string => this.directive("heading", field.name)?.label ?? "";
    const headings = new Set([...this.display.filter(row => row.directive === "heading").map(row => row.label), ""]);
    const fields = subjects.map(subject => subject.field).filter(field => field.questions.length);
    form.sections = [...headings]
      .map(heading => ({ heading, fields: fields.filter(field => headingOf(field) === heading) }))
      .filter(section => section.fields.length);
    const goals = symbols.map(symbol => symbol.name).filter(name => this.directive("goal_symbol", name));
    return { form, subjects, goals };
  }

  private directive(directive: string, name: string): Directive | undefined {
    return this.display.find(row => row.directive === directive && row.symbol === name);
  }

  private annotation(symbol: Declaration, key: string): string {
    return this.annotations.find(row => row.name === symbol.name && row.key === key)?.text.trim() ?? "";
  }

  private isShown({ name }: Declaration): boolean {
    const { shown } = this.problem;
    if (shown?.length) return shown.includes(name) || shown.includes(name.replace(/\[.*/, ""));
    return !name.startsWith("_") && !this.directive("hide", name);
  }

  private label(symbol: Declaration): string {
    return symbol.reading.trim() || this.annotation(symbol, "short") || inWords(symbol.name);
  }

  private unit(symbol: Declaration): string {
    return this.directive("unit", symbol.name)?.label ?? "";
  }

  /** How a value of the function would be typed. A predicate that serves as a type is judged by its first element. */
  private inputOf({ type }: Declaration): Input {
    const declared = this.declarations.find(row => row.kind === "type" && row.name === type);
    const first = this.structure.ranges(type, 1)[0]?.low;
    const kind = first && (isEnd(first) || !declared) ? first.kind : "";
    return INPUTS.get(declared ? declared.type : type) ?? INPUTS.get(kind) ?? "term";
  }

  private subject(symbol: Declaration): Subject | null {
    if (questionCount(this.structure, symbol, MOST_QUESTIONS) > MOST_QUESTIONS) return null;
    const { rows, columns } = this.structure.questions(symbol.name);
    const label = this.label(symbol);
    const notes = [this.annotation(symbol, "short"), this.annotation(symbol, "long")];
    const field: Field = {
      name: symbol.name,
      label,
      help: notes.filter(note => note && note !== label).join(" "),
      unit: this.unit(symbol),
      input: "yes-no",
      answers: [YES, NO],
      isPartial: symbol.partial === "1",
      isGoal: !!this.directive("goal_symbol", symbol.name),
      argumentTypes: columns.slice(0, -1),
      questions: rows.map(row => ({
        text: row.at(-1)?.text ?? "",
        elements: row.slice(0, -1).map(value => value.text),
      })),
    };
    const subject: Subject = { field, keys: rows.map(row => keyOf(row.slice(0, -1))), numbers: new Map() };
    if (symbol.kind === "function") this.findAnswers(symbol, subject);
    return subject;
  }

  private findAnswers(symbol: Declaration, { field, numbers }: Subject): void {
    const ranges = this.structure.ranges(symbol.type, MOST_ANSWERS + 1);
    const input = this.inputOf(symbol);
    const answers = listedAnswers(ranges, input);
    field.input = answers ? "list" : input;
    field.answers = answers?.map(({ source, text }) => ({ source, text })) ?? [];
    for (const { source, real } of answers ?? []) if (/^[-#\d]/.test(source)) numbers.set(source, real);
  }

  private given(symbol: Declaration): Given {
    const { columns, rows, count } = this.structure.rows(symbol.name, "true", MOST_GIVEN_ROWS);
    const texts = rows.map(row => row.map(value => value.text));
    const isPredicate = symbol.kind === "predicate";
    return {
      label: this.label(symbol),
      unit: this.unit(symbol),
      isPredicate,
      columns: isPredicate ? columns : columns.with(-1, "Value"),
      rows: texts,
      count,
    };
  }

  private namedObjectives(): Objective[] {
    const blocks = this.base.blocks().filter(block => block.kind === "term");
    const terms = new Set([...(this.problem.terms ?? []), ...blocks.map(block => block.name)]);
    return [...terms].map(term => ({ term, label: /^\w+$/.test(term) ? inWords(term) : term, unit: "" }));
  }

  private objectiveOf(symbol: Declaration, { label, unit, questions, argumentTypes }: Field): Objective[] {
    const isNumber = symbol.kind === "function" && ["integer", "real", "date", "clock"].includes(this.inputOf(symbol));
    const term = questions[0]?.text;
    const isOffered = isNumber && !argumentTypes.length && !this.directive("noOptimization", symbol.name);
    return isOffered && term && !this.problem.terms?.includes(term) ? [{ term, label, unit }] : [];
  }
}

export function buildForm(base: Base, problem: Problem): { form: Form; subjects: Subject[]; goals: string[] } {
  return base.structure().use(structure => new Builder(base, structure, problem).build());
}
