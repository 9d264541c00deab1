/** Choices in a page's address: `#question=source&...`, in the order of choosing. */
import { type Answer, type Choice, choiceOf, type Field, type Form, fieldsOf, NONE, readAnswer } from "../common/form";

export function writeAddress(choices: Choice[]): string {
  const escaped = (text: string): string => encodeURIComponent(text).replaceAll("%2C", ",");
  return choices.map(choice => `${escaped(choice.question)}=${escaped(choice.answer.source)}`).join("&");
}

function answerOf(field: Field, source: string): Answer | null {
  if (source === NONE.source) return field.isPartial ? NONE : null;
  if (field.answers.length) return field.answers.find(answer => answer.source === source) ?? null;
  const isQuoted = field.input === "string" && /^".*"$/.test(source);
  return readAnswer(field.input, isQuoted ? source.slice(1, -1).replace(/\\(.)/g, "$1") : source.replace(/^#/, ""));
}

/** An address may be older than the form, so what does not fit is named in `unknown`. */
export function readAddress(form: Form, address: string): { choices: Choice[]; unknown: string[] } {
  const fields = new Map(fieldsOf(form).flatMap(field => field.questions.map(question => [question.text, field])));
  const choices = new Map<string, Choice>();
  const unknown: string[] = [];
  for (const [question, source] of new URLSearchParams(address.replace(/^#/, ""))) {
    const field = fields.get(question);
    const answer = field && answerOf(field, source);
    if (field && answer) choices.set(question, choiceOf(field, question, answer));
    else unknown.push(`${question} = ${source}`);
  }
  return { choices: [...choices.values()], unknown };
}
