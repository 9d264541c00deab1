/** Reads what is left of each question of a form from a model, or from consequences. */
import type { Model, Range } from "../binding/justid";
import {
  type Answer,
  type Field,
  formulaOf,
  inFormula,
  NO,
  NONE,
  type Standing,
  type Standings,
  YES,
} from "../common/form";
import type { Subject } from "./build-form";
import { describeRanges, isEnd, isSingle, keyOf, rangesByKey, valuesByKey } from "./ranges";

/** Whether the formula can hold. */
export type Oracle = (formula: string) => boolean;

function settled({ source, text }: Answer): Standing {
  return { answer: { source, text }, possible: [source] };
}

function ofPredicate(model: Model, { field, keys }: Subject): Standing[] {
  const holds = new Set(model.rows(field.name, "true").rows.map(keyOf));
  const open = new Set(model.rows(field.name, "unknown").rows.map(keyOf));
  return keys.map(key => (open.has(key) ? { possible: [YES.source, NO.source] } : settled(holds.has(key) ? YES : NO)));
}

function possibleAnswers({ numbers }: Subject, ranges: Range[]): string[] {
  return ranges.flatMap(range =>
    isSingle(range)
      ? [range.low.source]
      : [...numbers].filter(([, real]) => range.low.real <= real && real <= range.high.real).map(([source]) => source),
  );
}

/** The formula denies what lies outside, so that it also holds where a partial function has no value. */
function rangeOf(field: Field, question: string, ranges: Range[]): Standing["range"] {
  const [first, last] = [ranges[0], ranges.at(-1)];
  if (!first || !last || field.input === "string" || field.input === "term") return undefined;
  const outside = [
    isEnd(first.low) && `${question} ${first.excludesLow ? "=<" : "<"} ${inFormula(first.low.source)}`,
    isEnd(last.high) && `${question} ${last.excludesHigh ? ">=" : ">"} ${inFormula(last.high.source)}`,
  ].filter(Boolean);
  const text = describeRanges([{ ...first, high: last.high, excludesHigh: last.excludesHigh }]);
  return outside.length ? { text, formula: `~(${outside.join(" | ")})` } : undefined;
}

function ofFunction(model: Model, subject: Subject, canHold: Oracle): Standing[] {
  const { field, keys } = subject;
  const values = valuesByKey(model, field.name);
  const left = values.size < keys.length ? rangesByKey(model, field.name) : undefined;
  return keys.map((key, at) => {
    const [value, ranges, question] = [values.get(key), left?.get(key), field.questions[at]?.text ?? ""];
    if (value || !ranges) return settled(value ?? NONE);
    const none = field.isPartial && canHold(formulaOf(field, question, NONE)) ? [NONE.source] : [];
    return field.input === "list"
      ? { possible: [...possibleAnswers(subject, ranges), ...none] }
      : { possible: none, range: rangeOf(field, question, ranges) };
  });
}

export function standingsOf(model: Model, subjects: Subject[], canHold: Oracle = () => true): Standings {
  const standings: Standings = new Map();
  for (const subject of subjects) {
    const { input, questions } = subject.field;
    const found = input === "yes-no" ? ofPredicate(model, subject) : ofFunction(model, subject, canHold);
    for (const [at, standing] of found.entries()) standings.set(questions[at]?.text ?? "", standing);
  }
  return standings;
}
