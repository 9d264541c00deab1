/** What an inference has found. */
import type { VNode } from "preact";
import { useState } from "preact/hooks";
import type { Figure } from "../binding/justid";
import { capitalised, describeCount, plural } from "../common/text";
import { CauseList, Notice, type Reveal, RowTable } from "../common/widgets";
import type { Report, Result, ShownModel } from "../solver/inferences";
import { withNotes } from "./editor";
import { LongText, ModelTables } from "./model";

const MODELS_AT_ONCE = 20;
const PHASES = ["reading", "grounding", "searching"];

interface Props {
  reveal: Reveal;
  /** Shows why that model is one. */
  justify(position: number): void;
  source(position: number): Promise<string>;
}

type Of<Kind> = { result: Extract<Result, { kind: Kind }> };

function NoModel(): VNode {
  return <Notice tone="bad">There is no model. “Explain” shows which sentences and facts clash.</Notice>;
}

function ModelCard({ model, position, justify, source }: Props & { model: ShownModel; position: number }): VNode {
  return (
    <section class="card model">
      <div class="actions">
        <h2>Model {position + 1}</h2>
        {model.optima.length > 0 && <span class="tag">value {model.optima.join(", ")}</span>}
        {model.covers !== "1" && <span class="muted">stands for {describeCount(model.covers, "total model")}</span>}
        <button type="button" class="link" onClick={() => justify(position)}>
          Why is this a model?
        </button>
      </div>
      <ModelTables model={model} source={() => source(position)} />
    </section>
  );
}

function verdictOf({ models, isExhausted, stop }: Of<"models">["result"]): string {
  const [first] = models;
  const found = plural(models.length, "model");
  if (stop && models.length === 1 && first?.optima.length)
    return `Stopped. The best found has the value ${first.optima.join(", ")}.${first.bound && ` None can beat ${first.bound}.`}`;
  if (stop) return `Stopped after ${found}.`;
  const list = `${found}${isExhausted ? ", and there are no more" : ""}.`;
  return first?.optima.length
    ? `The optimum is ${first.optima.join(", ")}.${models.length > 1 ? ` The best first: ${list}` : ""}`
    : list;
}

function Models(props: Props & Of<"models">): VNode {
  const { models, stop } = props.result;
  const [most, setMost] = useState(MODELS_AT_ONCE);
  if (!models.length && !stop) return <NoModel />;
  return (
    <>
      <Notice tone={stop ? "info" : "good"}>{verdictOf(props.result)}</Notice>
      {models.slice(0, most).map((model, position) => (
        <ModelCard key={position} {...props} model={model} position={position} />
      ))}
      {models.length > most && (
        <button type="button" onClick={() => setMost(most + MODELS_AT_ONCE)}>
          Show more
        </button>
      )}
    </>
  );
}

function Consequences({ result: { model, stop }, source }: Props & Of<"consequences">): VNode {
  if (!model) return stop ? <Notice tone="info">Stopped before anything was certain.</Notice> : <NoModel />;
  return (
    <>
      <Notice tone={stop ? "info" : "good"}>
        {stop ? "Stopped. This much is certain." : "This holds in every model. What is open differs between them."}
      </Notice>
      <section class="card model">
        <ModelTables model={model} source={() => source(0)} isConsequences />
      </section>
    </>
  );
}

function Explained({ result: { finding, causes, withdraw }, reveal }: Props & Of<"explanation">): VNode {
  const verdicts = {
    clash: "There is no model: these cannot all hold.",
    open: "There is nothing to explain: there is a model, and no given formula is settled.",
    holds: "It holds in every model, because of these.",
    fails: "It holds in no model, because of these.",
  };
  return (
    <>
      <Notice tone={finding === "clash" ? "bad" : "info"}>{verdicts[finding]}</Notice>
      {causes.length > 0 && (
        <section class="card model">
          <CauseList causes={causes} reveal={reveal} />
          {causes.some(cause => cause.minimal === "0") && <p class="muted">Some of these may not be needed.</p>}
        </section>
      )}
      {withdraw && withdraw.length > 0 && (
        <section class="card model">
          <h2>There is a model without</h2>
          <CauseList causes={withdraw} reveal={reveal} />
        </section>
      )}
    </>
  );
}

function Found(props: Props & { result: Result }): VNode {
  const { result } = props;
  switch (result.kind) {
    case "models":
      return <Models {...props} result={result} />;
    case "consequences":
      return <Consequences {...props} result={result} />;
    case "explanation":
      return <Explained {...props} result={result} />;
    case "ground":
      return (
        <section class="card">
          <LongText text={result.text} name="ground.txt" />
        </section>
      );
    case "count": {
      const words = capitalised(describeCount(result.count, "model"));
      if (result.count === "0") return <NoModel />;
      return (
        <>
          <Notice tone="good">{words}.</Notice>
          {words.startsWith("About") && <LongText text={result.count} name="count.txt" />}
        </>
      );
    }
    case "rows":
      return (
        <>
          <Notice tone="good">
            {result.columns.length
              ? `${plural(result.count, "tuple")}.`
              : result.count
                ? "It holds."
                : "It is not certain to hold."}
          </Notice>
          {result.count > 0 && result.columns.length > 0 && (
            <section class="card">
              <RowTable {...result} />
            </section>
          )}
        </>
      );
  }
}

function describeFigures(figures: Figure[]): string {
  const seconds = figures
    .filter(figure => PHASES.includes(figure.name))
    .reduce((sum, figure) => sum + Number(figure.value), 0);
  const counts = figures.filter(
    ({ name, value }) => ["atoms", "clauses", "decisions", "conflicts"].includes(name) && value !== "0",
  );
  return [`${seconds.toFixed(3)} s`, ...counts.map(({ name, value }) => plural(Number(value), name.slice(0, -1)))].join(
    " · ",
  );
}

export function ReportView(props: Props & { report: Report }): VNode {
  const { result, figures, warnings } = props.report;
  return (
    <>
      <Found {...props} result={result} />
      {withNotes(warnings).map(({ message }, at) => (
        <pre key={at} class="warning">
          warning: {message}
        </pre>
      ))}
      <p class="help figures">{describeFigures(figures)}</p>
    </>
  );
}
