/** The controls that say what to ask, and of which blocks. */
import type { VNode } from "preact";
import type { Block } from "../binding/justid";
import { INFERENCES, type Project } from "./project";

const MOST_MODELS = 1000;

interface Props {
  project: Project;
  blocks: Block[];
  change(change: Partial<Project>): void;
}

function namesOf(blocks: Block[], kind: string): string[] {
  return blocks.filter(block => block.kind === kind).map(block => block.name);
}

/** Shown only where there is a choice. Those that are ticked merge. */
function BlockChoice(props: {
  label: string;
  names: string[];
  chosen: string[];
  usual: string[];
  onChange(names: string[]): void;
}): VNode | null {
  const { label, names, usual, onChange } = props;
  const chosen = props.chosen.length ? props.chosen : names.filter(name => usual.includes(name));
  const all = [...new Set([...names, ...chosen])];
  if (all.length < 2) return null;
  return (
    <fieldset class="actions">
      <legend>{label}</legend>
      {all.map(name => (
        <label key={name}>
          <input
            type="checkbox"
            checked={chosen.includes(name)}
            onChange={event =>
              onChange(all.filter(each => (each === name ? event.currentTarget.checked : chosen.includes(each))))
            }
          />
          {name}
        </label>
      ))}
    </fieldset>
  );
}

export function BlockChoices({ project, blocks, change }: Props): VNode {
  return (
    <div class="actions blocks">
      <BlockChoice
        label="Theories"
        names={namesOf(blocks, "theory")}
        chosen={project.theories}
        usual={["T", "environment", "decision"]}
        onChange={theories => change({ theories })}
      />
      <BlockChoice
        label="Structures"
        names={namesOf(blocks, "structure")}
        chosen={project.structures}
        usual={["S"]}
        onChange={structures => change({ structures })}
      />
    </div>
  );
}

function Named(props: {
  label: string;
  hint: string;
  value: string;
  names: string[];
  onInput(text: string): void;
}): VNode {
  return (
    <label class="wide">
      {props.label}
      <input
        type="text"
        list="names"
        autocomplete="off"
        placeholder={props.hint}
        value={props.value}
        onInput={event => props.onInput(event.currentTarget.value)}
      />
      <datalist id="names">
        {props.names.map(name => (
          <option key={name} value={name} />
        ))}
      </datalist>
    </label>
  );
}

export function Question({ project, blocks, change, run }: Props & { run(): void }): VNode {
  const { inference } = project;
  const hasGoal = inference === "minimize" || inference === "maximize";
  const hint = (kind: string, otherwise: string): string => {
    const names = namesOf(blocks, kind);
    return (names.length === 1 && names[0]) || otherwise;
  };
  const submit = (event: Event): void => {
    event.preventDefault();
    run();
  };
  return (
    <form class="actions question" onSubmit={submit}>
      <button type="submit" class="primary" title="Ctrl-Enter">
        Run
      </button>
      <select
        aria-label="Inference"
        value={inference}
        onChange={event => change({ inference: INFERENCES[event.currentTarget.selectedIndex]?.[0] })}
      >
        {INFERENCES.map(([value, label]) => (
          <option key={value} value={value}>
            {label}
          </option>
        ))}
      </select>
      {hasGoal && (
        <Named
          label="Term"
          hint={hint("term", "first; second")}
          value={project.terms}
          names={namesOf(blocks, "term")}
          onInput={terms => change({ terms })}
        />
      )}
      {inference === "query" && (
        <Named
          label="Name"
          hint={hint("query", "of a query block")}
          value={project.query}
          names={namesOf(blocks, "query")}
          onInput={query => change({ query })}
        />
      )}
      {inference === "explain" && (
        <Named
          label="Formula"
          hint="none, for why there is no model"
          value={project.formula}
          names={[]}
          onInput={formula => change({ formula })}
        />
      )}
      {(hasGoal || inference === "expand" || inference === "sample") && (
        <label>
          Models
          <input
            type="number"
            min={1}
            max={MOST_MODELS}
            required
            defaultValue={project.most}
            onInput={({ currentTarget: box }) => box.validity.valid && change({ most: box.valueAsNumber })}
          />
        </label>
      )}
      {(hasGoal || inference === "expand") && (
        <label title="Give every atom a value, also those that do not matter">
          <input
            type="checkbox"
            checked={project.total}
            onChange={event => change({ total: event.currentTarget.checked })}
          />
          Total
        </label>
      )}
    </form>
  );
}
