/** Why something holds or cannot, why choices clash, and what to withdraw. */
import type { ComponentChildren, VNode } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import type { Choice, Explanation, Form } from "../common/form";
import { plural } from "../common/text";
import { CauseList, type Reveal } from "../common/widgets";
import { choiceLabel, factLabel } from "./describe";
import type { Consulting, State } from "./state";

const MOST_LISTED = 100;

interface Props {
  consulting: Consulting;
  form: Form;
  reveal?: Reveal;
}

export function ChoiceList({ consulting, form, choices }: Props & { choices: Choice[] }): VNode {
  return (
    <ul class="choices">
      {choices.length > MOST_LISTED && <li class="muted">{plural(choices.length - MOST_LISTED, "earlier choice")}</li>}
      {choices.slice(-MOST_LISTED).map(choice => {
        const label = choiceLabel(form, choice);
        return (
          <li key={choice.formula}>
            <span>{label}</span>
            <button
              type="button"
              class="link"
              aria-label={`Withdraw ${label}`}
              onClick={() => consulting.withdraw([choice.formula])}
            >
              Withdraw
            </button>
          </li>
        );
      })}
    </ul>
  );
}

/** It takes the focus while it is there, and then gives it back. */
function Panel(props: { title: string; tone: string; onEscape(): void; children: ComponentChildren }): VNode {
  const panel = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    const [own, before] = [panel.current, document.activeElement];
    own?.focus({ preventScroll: true });
    own?.scrollIntoView({ block: "nearest" });
    return () => {
      if (before instanceof HTMLElement && own?.contains(document.activeElement)) before.focus({ preventScroll: true });
    };
  }, []);
  return (
    <div
      ref={panel}
      class={`card panel ${props.tone}`}
      role="dialog"
      aria-label={props.title}
      tabIndex={-1}
      onKeyDown={event => event.key === "Escape" && props.onEscape()}
    >
      <h2>{props.title}</h2>
      {props.children}
    </div>
  );
}

function Causes(props: Props & { explanation?: Explanation | null }): VNode {
  const { consulting, explanation, reveal } = props;
  const [isPlain, setPlain] = useState(!reveal);
  if (explanation === null) return <p class="muted">The search for the reasons was cut short.</p>;
  if (!explanation) return <p class="muted">Finding the reasons…</p>;
  const { causes } = explanation;
  const blamed = consulting.state.choices.filter(choice =>
    causes.some(cause => cause.kind === "assumption" && cause.text === choice.formula),
  );
  const facts = causes.filter(cause => cause.kind === "fact");
  const rules = causes.filter(cause => cause.kind !== "fact" && cause.kind !== "assumption");
  if (!causes.length)
    return (
      <p>{explanation.finding === "open" ? "This can still go either way." : "The vocabulary allows nothing else."}</p>
    );
  return (
    <div class="reasons">
      {blamed.length > 0 && <h3>You chose</h3>}
      {blamed.length > 0 && <ChoiceList {...props} choices={blamed} />}
      {rules.length > 0 && <h3>The rules say</h3>}
      {rules.length > 0 && <CauseList causes={rules} reveal={reveal} isPlain={isPlain} />}
      {facts.length > 0 && <h3>The data says</h3>}
      {facts.length > 0 && (
        <CauseList
          causes={facts.map(fact => ({ ...fact, reading: factLabel(fact) }))}
          reveal={reveal}
          isPlain={isPlain}
        />
      )}
      {(facts.length > 0 || causes.some(cause => cause.reading)) && (
        <button type="button" class="link" onClick={() => setPlain(!isPlain)}>
          {isPlain ? "Show" : "Hide"} the formulas
        </button>
      )}
      {causes.some(cause => cause.minimal === "0") && <p class="muted">Some of these may not be needed.</p>}
    </div>
  );
}

function quoted({ consulting, form }: Props, formulas: string[]): string {
  const choices = consulting.state.choices.filter(choice => formulas.includes(choice.formula));
  return new Intl.ListFormat("en").format(choices.map(choice => `“${choiceLabel(form, choice)}”`));
}

export function Why(props: Props & { why: NonNullable<State["why"]> }): VNode {
  const { consulting } = props;
  const { doubt, explanation } = props.why;
  const { choice } = doubt;
  const withdraw = explanation?.withdraw;
  const close = (): void => consulting.set({ why: undefined });
  return (
    <Panel key={doubt} title={doubt.title} tone="" onEscape={close}>
      <Causes {...props} explanation={explanation} />
      <div class="actions">
        {choice && withdraw && (
          <button type="button" class="primary" onClick={() => consulting.choose(choice, withdraw)}>
            Choose it, and withdraw {quoted(props, withdraw)}
          </button>
        )}
        <button type="button" onClick={close}>
          Close
        </button>
      </div>
    </Panel>
  );
}

export function Clash(props: Props & { explanation?: Explanation | null }): VNode {
  const { consulting, explanation } = props;
  const { choices, past } = consulting.state;
  const withdraw = explanation?.withdraw;
  const isHopeless = explanation ? !withdraw : !choices.length;
  return (
    <Panel
      title={isHopeless ? "The rules and the data allow no solution" : "These choices clash"}
      tone="bad"
      onEscape={() => consulting.undo()}
    >
      <Causes {...props} />
      <div class="actions">
        {withdraw && (
          <button type="button" class="primary" onClick={() => consulting.withdraw(withdraw)}>
            Withdraw {quoted(props, withdraw)}
          </button>
        )}
        {past.length > 0 && (
          <button type="button" onClick={() => consulting.undo()}>
            Undo the last step
          </button>
        )}
      </div>
    </Panel>
  );
}
