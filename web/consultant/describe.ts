/** Questions and answers in words, on the page and in downloads. */
import type { Cause } from "../binding/justid";
import {
  type Answer,
  type Choice,
  type Field,
  type Form,
  fieldsOf,
  inWords,
  NO,
  NONE,
  type Question,
  YES,
} from "../common/form";
import { withUnit } from "../common/text";
import { answerTo, type State } from "./state";

export function questionLabel(field: Field, { elements }: Question): string {
  return elements.length ? `${field.label} (${elements.join(", ")})` : field.label;
}

export function answerLabel(field: Field, answer: Answer): string {
  if (answer.source === NONE.source) return answer.text;
  const isName = answer.source === answer.text;
  return withUnit(isName ? answer.text.replace(/(?<=.)_(?=.)/g, " ") : answer.text, field.unit);
}

export function choiceLabel(form: Form, choice: Choice): string {
  for (const field of fieldsOf(form)) {
    const question = field.questions.find(question => question.text === choice.question);
    if (question) return `${questionLabel(field, question)}: ${answerLabel(field, choice.answer)}`;
  }
  return choice.formula;
}

/** A given fact in words, as "Beds (Long): 3". It is "" for one that is not so simple. */
export function factLabel({ reading, text, group }: Cause): string {
  const parts = /^(~?)([^\s("]+)(?:\(([^"]*)\))?(?: = ([^"]+))?$/.exec(text);
  if (group || !parts) return "";
  const [, negation, name = "", elements, value] = parts;
  const label = `${reading || inWords(name)}${elements ? ` (${elements.replaceAll(",", ", ")})` : ""}`;
  return `${label}: ${value ?? (negation ? NO : YES).text}`.replace(/#(?=\d)/g, "");
}

interface Line {
  symbol: string;
  arguments: string[];
  label: string;
  /** Null if the question is open, or a partial function has no value. */
  value: string | boolean | null;
  unit: string;
  status: string;
}

function linesOf(form: Form, state: State): Line[] {
  return fieldsOf(form).flatMap(field =>
    field.questions.map(question => {
      const { origin, answer } = answerTo(state, question.text);
      const value = !answer?.source ? null : field.input === "yes-no" ? answer.source === "true" : answer.text;
      const label = questionLabel(field, question);
      return { symbol: field.name, arguments: question.elements, label, value, unit: field.unit, status: origin };
    }),
  );
}

export function toJson(form: Form, state: State): string {
  return `${JSON.stringify({ solutions: state.count ?? null, answers: linesOf(form, state) }, null, 2)}\n`;
}

/** A spreadsheet would run a cell that starts like a formula, so that gets an apostrophe. */
function csvCell(text: string): string {
  const inert = /^[=+\-@\t\r]/.test(text) && !/^-[\d./]+$/.test(text) ? `'${text}` : text;
  return /[",;\r\n]/.test(inert) ? `"${inert.replaceAll('"', '""')}"` : inert;
}

/** With a byte order mark, without which Excel misreads UTF-8. */
export function toCsv(form: Form, state: State): string {
  const rows = linesOf(form, state).map(line => [
    line.symbol,
    line.arguments.join(", "),
    line.label,
    String(line.value ?? ""),
    line.unit,
    line.status,
  ]);
  const header = ["symbol", "arguments", "label", "value", "unit", "status"];
  return `\uFEFF${[header, ...rows].map(row => `${row.map(csvCell).join(",")}\r\n`).join("")}`;
}
