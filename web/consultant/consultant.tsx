/** The consultant: a form that keeps itself consistent with a knowledge base. */
import type { VNode } from "preact";
import { useLayoutEffect, useState } from "preact/hooks";
import { choiceOf, type Form, fieldsOf } from "../common/form";
import { capitalised, describeCount, download, withUnit } from "../common/text";
import { Notice, Progress, type Reveal, useActivity } from "../common/widgets";
import type { Solver } from "../solver/client";
import { toCsv, toJson } from "./describe";
import { Questions } from "./questions";
import { ChoiceList, Clash, Why } from "./reasons";
import { answerTo, type Consulting, type Proposal } from "./state";

interface Props {
  consulting: Consulting;
  solver: Solver;
  /** Of downloads, without an extension. */
  name: string;
  /** Whether the address holds the choices. */
  isLinkable?: boolean;
  reveal?: Reveal;
}

function Count({ consulting }: { consulting: Consulting }): VNode {
  const { count } = consulting.state;
  if (count === null)
    return (
      <button type="button" onClick={() => consulting.countAll()}>
        Count the solutions
      </button>
    );
  return (
    <strong class="count" role="status" data-count={count}>
      {count === undefined
        ? "…"
        : count === "0"
          ? "No solution"
          : `${capitalised(describeCount(count, "solution"))} left`}
    </strong>
  );
}

function ProposalNotice({
  consulting,
  form,
  proposal,
}: {
  consulting: Consulting;
  form: Form;
  proposal: Proposal;
}): VNode {
  const { objective, maximize, isProven, value, bound } = proposal;
  const keep = (): void => {
    const proposed = fieldsOf(form).flatMap(field =>
      field.questions.flatMap(({ text }) => {
        const { origin, answer } = answerTo(consulting.state, text);
        return origin === "proposed" && answer ? [choiceOf(field, text, answer)] : [];
      }),
    );
    consulting.replace([...consulting.state.choices, ...proposed]);
  };
  return (
    <Notice tone="info">
      {objective ? (
        <p>
          {objective.label} is <strong data-optimum={value}>{withUnit(value, objective.unit)}</strong>
          {isProven
            ? `, the ${maximize ? "highest" : "lowest"} possible.`
            : "  in the best solution found. There may be a better one."}
          {!isProven && bound && ` None can beat ${withUnit(bound, objective.unit)}.`}
        </p>
      ) : (
        <p>This is one way to complete your choices.</p>
      )}
      <div class="actions">
        <button type="button" class="primary" onClick={keep}>
          Keep these answers
        </button>
        <button type="button" onClick={() => consulting.set({ proposal: undefined })}>
          Dismiss
        </button>
      </div>
    </Notice>
  );
}

function Finish({ consulting, form, name, isLinkable }: Props & { form: Form }): VNode {
  const { state } = consulting;
  const [position, setPosition] = useState(0);
  const [copied, setCopied] = useState("");
  const objective = form.objectives[position];
  const isStuck = !!state.clash;
  const copy = (): void => {
    const address = location.href;
    const fallBack = (): void => void prompt("The link to these choices:", address);
    if (navigator.clipboard) navigator.clipboard.writeText(address).then(() => setCopied(address), fallBack);
    else fallBack();
  };
  return (
    <section class="card finish">
      <h2>Finish</h2>
      <button type="button" class="primary" disabled={isStuck} onClick={() => consulting.propose()}>
        Complete it for me
      </button>
      {objective && (
        <div class="actions">
          <select
            aria-label="What to optimise"
            value={position}
            onChange={event => setPosition(Number(event.currentTarget.value))}
          >
            {form.objectives.map((each, at) => (
              <option key={each.term} value={at}>
                {each.label}
              </option>
            ))}
          </select>
          <button type="button" disabled={isStuck} onClick={() => consulting.propose(objective, false)}>
            Lowest
          </button>
          <button type="button" disabled={isStuck} onClick={() => consulting.propose(objective, true)}>
            Highest
          </button>
        </div>
      )}
      {state.proposal && <ProposalNotice consulting={consulting} form={form} proposal={state.proposal} />}
      <div class="actions exports">
        <button
          type="button"
          class="link"
          disabled={state.isStale}
          onClick={() => download(`${name}.csv`, "text/csv", toCsv(form, state))}
        >
          Download CSV
        </button>
        <button
          type="button"
          class="link"
          disabled={state.isStale}
          onClick={() => download(`${name}.json`, "application/json", toJson(form, state))}
        >
          Download JSON
        </button>
        {isLinkable && (
          <button type="button" class="link" onClick={copy}>
            {copied === location.href ? "Link copied" : "Copy link"}
          </button>
        )}
      </div>
    </section>
  );
}

function Legend(): VNode {
  return (
    <p class="legend">
      <span class="answer" data-state="chosen">
        Chosen
      </span>
      <span class="answer" data-state="follows">
        Follows
      </span>
      <span class="answer" data-state="impossible">
        Not possible
      </span>
      <span class="answer" data-state="proposed">
        Proposed
      </span>
    </p>
  );
}

export function Consultant(props: Props): VNode {
  const { consulting, solver } = props;
  const [, redraw] = useState(consulting.state);
  useLayoutEffect(() => {
    consulting.onChange = redraw;
    redraw(consulting.state);
  }, [consulting]);
  const activity = useActivity(solver);
  const { form, choices, past, future, why, clash, error, isStale, isPartial, count } = consulting.state;
  return (
    <div class="consultant" aria-busy={isStale || count === undefined || !!activity}>
      {form?.introduction && <p class="introduction">{form.introduction}</p>}
      <div class="bar">
        <div class="actions">
          {form ? <Count consulting={consulting} /> : !error && <span class="muted">Loading…</span>}
          <Progress solver={solver} activity={activity} />
        </div>
        <div class="actions" hidden={!form}>
          {" "}
          <button type="button" disabled={!past.length} onClick={() => consulting.undo()}>
            Undo
          </button>
          <button type="button" disabled={!future.length} onClick={() => consulting.redo()}>
            Redo
          </button>
          <button type="button" disabled={!choices.length} onClick={() => consulting.replace([])}>
            Reset
          </button>
        </div>
        {error && (
          <Notice tone="bad">
            {error.includes("\n") ? <pre>{error}</pre> : error}
            {form && (
              <button type="button" class="link" onClick={() => consulting.set({ error: undefined })}>
                Dismiss
              </button>
            )}
          </Notice>
        )}
        {form && isPartial && (
          <Notice tone="info">The search was cut short. What is filled in is certain, but more may follow.</Notice>
        )}
      </div>
      {form && (
        <div class={isStale ? "columns stale" : "columns"}>
          <Questions consulting={consulting} form={form} />
          <aside>
            {clash ? (
              <Clash {...props} form={form} explanation={clash.explanation} />
            ) : (
              why && <Why {...props} form={form} why={why} />
            )}
            <Finish {...props} form={form} />
            <section class="card">
              <h2>Your choices</h2>
              {choices.length ? (
                <ChoiceList consulting={consulting} form={form} choices={choices} />
              ) : (
                <p class="muted">None yet. Answer in any order.</p>
              )}
              <Legend />
              <p class="help">Press an answer that follows, or one that is not possible, to see why.</p>
            </section>
          </aside>
        </div>
      )}
    </div>
  );
}
