/** The form of a knowledge base, and what stands in it. */
import type { Cause, Finding } from "../binding/justid";
import { capitalised } from "./text";

/** An answer to a question. `source` is its element as a formula has it, or one of the three below. */
export interface Answer {
  source: string;
  text: string;
}

export const YES: Answer = { source: "true", text: "Yes" };
export const NO: Answer = { source: "false", text: "No" };
/** That a partial function has no value. */
export const NONE: Answer = { source: "", text: "None" };

/** An atom, or a function's application. */
export interface Question {
  /** As in a formula. It is also the question's key. */
  text: string;
  elements: string[];
}

export type Input = "yes-no" | "list" | "integer" | "real" | "date" | "clock" | "string" | "term";

/** A symbol that the data leaves open. */
export interface Field {
  name: string;
  label: string;
  help: string;
  unit: string;
  input: Input;
  /** All answers, if the input is "yes-no" or "list". */
  answers: Answer[];
  isPartial: boolean;
  isGoal: boolean;
  argumentTypes: string[];
  questions: Question[];
}

export interface Section {
  heading: string;
  fields: Field[];
}

/** A symbol that the data gives. */
export interface Given {
  label: string;
  unit: string;
  isPredicate: boolean;
  columns: string[];
  rows: string[][];
  count: number;
}

export interface Objective {
  term: string;
  label: string;
  unit: string;
}

export interface Form {
  introduction: string;
  sections: Section[];
  given: Given[];
  objectives: Objective[];
  /** The labels of the symbols that have too many questions to ask. */
  omitted: string[];
}

export interface Choice {
  question: string;
  answer: Answer;
  formula: string;
}

/** What is left of a question. */
export interface Standing {
  /** Set if it is settled. */
  answer?: Answer;
  /** The sources of the listed answers, and of NONE, that are still possible. */
  possible: string[];
  /** Of a number, a date or a time that has an end: in words, and as a formula that holds. */
  range?: { text: string; formula: string };
}

export type Standings = Map<string, Standing>;

export interface Explanation {
  finding: Finding;
  causes: Cause[];
  /** The formulas of the fewest choices to give up; null if no choice is to blame. */
  withdraw: string[] | null;
}

export function fieldsOf(form: Form): Field[] {
  return form.sections.flatMap(section => section.fields);
}

/** FO-dot would divide two integers without a remainder. */
export function inFormula(source: string): string {
  return source.replace(/^(-?\d+)\//, "$1.0/");
}

export function formulaOf(field: Field, question: string, { source }: Answer): string {
  if (field.input === "yes-no") return source === YES.source ? question : `~${question}`;
  if (source !== NONE.source) return `${question} = ${inFormula(source)}`;
  // A comparison of what has no value is false.
  return field.input === "real" ? `~(${question} < 0 | ${question} >= 0)` : `~(${question} = ${question})`;
}

export function choiceOf(field: Field, question: string, answer: Answer): Choice {
  return { question, answer, formula: formulaOf(field, question, answer) };
}

const LITERALS: Partial<Record<Input, RegExp>> = {
  integer: /^-?\d+$/,
  real: /^-?\d+(\.\d+)?(\/\d*[1-9]\d*)?$/,
  date: /^\d{4}-\d\d-\d\d$/,
  clock: /^\d\d?:\d\d$/,
  term: /^[\p{L}_][\p{L}\p{N}_]*(\([^&|=<>~]*\))?$/u,
};

/** What a user typed, or null if it is no value for that input. Nothing else reaches a formula. */
export function readAnswer(input: Input, typed: string): Answer | null {
  if (input === "string")
    return /\p{Cc}/u.test(typed) ? null : { source: `"${typed.replace(/["\\]/g, "\\$&")}"`, text: typed };
  const text = typed.trim().replace("−", "-");
  if (!LITERALS[input]?.test(text)) return null;
  return { source: input === "date" || input === "clock" ? `#${text}` : text, text };
}

/** `base_price` and `BasePrice` become "Base price". A name that is hardly a word stays as it is. */
export function inWords(name: string): string {
  if (name.length < 3) return name;
  const spaced = name.replace(/_+/g, " ").replace(/(?<=\p{Ll})\p{Lu}(?=\p{Ll})/gu, first => ` ${first.toLowerCase()}`);
  return capitalised(spaced.trim()) || name;
}
