/** The control of one question: buttons for a few answers, a menu for many, and a box for a number or a text. */
import type { VNode } from "preact";
import { useEffect, useState } from "preact/hooks";
import {
  type Answer,
  choiceOf,
  type Field,
  type Input,
  NONE,
  type Question,
  readAnswer,
  type Standing,
} from "../common/form";
import { withUnit } from "../common/text";
import { answerLabel, questionLabel } from "./describe";
import { answerTo, type Consulting, type Origin, standingOf } from "./state";

const MOST_BUTTONS = 6;

/** A question as it stands, and what can be done with it. */
export class Asked {
  readonly label: string;
  readonly origin: Origin;
  readonly answer?: Answer;
  readonly standing?: Standing;
  readonly matters: boolean;

  constructor(
    private readonly consulting: Consulting,
    readonly field: Field,
    readonly question: Question,
  ) {
    const { state } = consulting;
    this.label = questionLabel(field, question);
    ({ origin: this.origin, answer: this.answer } = answerTo(state, question.text));
    this.standing = standingOf(state, question.text);
    this.matters =
      this.origin === "chosen" || this.origin === "follows" || (state.relevant?.has(question.text) ?? true);
  }

  get answers(): Answer[] {
    return this.field.isPartial ? [...this.field.answers, NONE] : this.field.answers;
  }

  /** How that answer shows. */
  stateOf({ source }: Answer): Origin | "impossible" {
    if (source === this.answer?.source) return this.origin;
    return !this.standing || this.standing.possible.includes(source) ? "open" : "impossible";
  }

  /** Chooses an answer, or takes it back, or asks why it must or cannot be. */
  press(answer: Answer): void {
    const choice = choiceOf(this.field, this.question.text, answer);
    const state = this.stateOf(answer);
    const words = `${this.label}: ${answerLabel(this.field, answer)}`;
    if (state === "chosen") this.clear();
    else if (state === "follows") this.consulting.askWhy({ title: `Why “${words}”?`, formula: choice.formula });
    else if (state === "impossible")
      this.consulting.askWhy({ title: `Why not “${words}”?`, formula: choice.formula, choice });
    else this.choose(answer);
  }

  choose(answer: Answer): void {
    this.consulting.choose(choiceOf(this.field, this.question.text, answer));
  }

  clear(): void {
    if (this.answer && this.origin === "chosen")
      this.consulting.withdraw([choiceOf(this.field, this.question.text, this.answer).formula]);
  }

  askWhyRange({ text, formula }: NonNullable<Standing["range"]>): void {
    this.consulting.askWhy({ title: `Why “${this.label}: ${withUnit(text, this.field.unit)}”?`, formula });
  }
}

const HINTS = {
  open: undefined,
  chosen: "Your choice. Press to take it back.",
  follows: "This follows. Press to see why.",
  impossible: "Not possible. Press to see why.",
  proposed: "Proposed. Press to choose it.",
};

function AnswerButton({ asked, answer, isAlone }: { asked: Asked; answer: Answer; isAlone?: boolean }): VNode {
  const state = asked.stateOf(answer);
  const text = answerLabel(asked.field, answer);
  return (
    <button
      type="button"
      class="answer"
      data-state={state}
      title={HINTS[state]}
      aria-label={isAlone ? `${asked.label}: ${text}` : undefined}
      aria-pressed={state === "chosen"}
      onClick={() => asked.press(answer)}
    >
      {text}
    </button>
  );
}

/** Picking an impossible answer does not choose it, but asks why. */
function Menu({ asked }: { asked: Asked }): VNode {
  const { answers, answer, field } = asked;
  const value = String(answers.findIndex(each => each.source === answer?.source));
  const options = (isImpossible: boolean): VNode[] =>
    answers.flatMap((each, at) =>
      (asked.stateOf(each) === "impossible") === isImpossible
        ? [
            <option key={at} value={at}>
              {answerLabel(field, each)}
            </option>,
          ]
        : [],
    );
  const impossible = options(true);
  const pick = (menu: HTMLSelectElement): void => {
    const picked = answers[Number(menu.value)];
    menu.value = value;
    if (picked) asked.press(picked);
    else asked.clear();
  };
  return (
    <select
      class="answer"
      data-state={asked.origin}
      aria-label={asked.label}
      value={value}
      onChange={event => pick(event.currentTarget)}
    >
      <option value="-1">–</option>
      {options(false)}
      {impossible.length > 0 && <optgroup label="Not possible (pick to see why)">{impossible}</optgroup>}
    </select>
  );
}

const EXPECTED: Partial<Record<Input, string>> = {
  integer: "a whole number",
  real: "a number, as 2.5",
  date: "a date, as 2026-12-31",
  clock: "a time, as 07:30",
};

function Box({ asked }: { asked: Asked }): VNode {
  const { field, answer, origin } = asked;
  const shown = answer?.source ? answer.text : "";
  const [draft, setDraft] = useState<string | null>(null);
  const [isWrong, setWrong] = useState(false);
  useEffect(() => {
    setDraft(null);
    setWrong(false);
  }, [shown, origin]);
  const commit = (): void => {
    const typed = draft ? readAnswer(field.input, draft) : null;
    setWrong(!!draft && !typed);
    if (draft && !typed) return;
    if (draft === "") asked.clear();
    else if (typed && (typed.text !== shown || origin !== "chosen")) asked.choose(typed);
    setDraft(null);
  };
  return (
    <>
      <input
        class="answer"
        data-state={answer?.source ? origin : "open"}
        {...(field.input === "date" ? { type: "date" } : { type: "text" })}
        autocomplete="off"
        aria-label={asked.label}
        aria-invalid={isWrong}
        value={draft ?? shown}
        onInput={event => setDraft(event.currentTarget.value)}
        onBlur={commit}
        onKeyDown={event => event.key === "Enter" && commit()}
      />
      {field.unit && <span class="unit">{field.unit}</span>}
      {field.isPartial && <AnswerButton asked={asked} answer={NONE} />}
      {isWrong && (
        <span class="wrong" role="alert">
          Enter {EXPECTED[field.input] ?? "a value"}
        </span>
      )}
    </>
  );
}

export function Control({ asked, isCompact }: { asked: Asked; isCompact: boolean }): VNode {
  const { field, answer, answers, origin } = asked;
  const range = origin === "open" || origin === "proposed" ? asked.standing?.range : undefined;
  const hasButtons = field.answers.length > 0 && answers.length <= MOST_BUTTONS && !isCompact;
  return (
    <fieldset class="control" aria-label={asked.label} data-question={asked.question.text} data-origin={origin}>
      {hasButtons ? (
        answers.map(each => <AnswerButton key={each.source} asked={asked} answer={each} />)
      ) : answer && origin === "follows" ? (
        <AnswerButton asked={asked} answer={answer} isAlone />
      ) : field.answers.length ? (
        <Menu asked={asked} />
      ) : (
        <>
          {range && (
            <button
              type="button"
              class="link range"
              title="What is left. Press to see why."
              onClick={() => asked.askWhyRange(range)}
            >
              {range.text}
            </button>
          )}
          <Box asked={asked} />
        </>
      )}
    </fieldset>
  );
}
