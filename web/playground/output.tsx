/** The right half: the question with its result, the justification, and the consultant. */
import type { VNode } from "preact";
import { useEffect, useMemo, useRef, useState } from "preact/hooks";
import type { Block } from "../binding/justid";
import type { Problem } from "../common/problem";
import { messageOf } from "../common/text";
import { Notice, Progress, type Reveal, useActivity } from "../common/widgets";
import { readAddress, writeAddress } from "../consultant/address";
import { Consultant } from "../consultant/consultant";
import { Consulting } from "../consultant/state";
import { Solver, SolverError } from "../solver/client";
import type { Justification, Report } from "../solver/inferences";
import { JustificationView } from "./justification";
import { type Project, problemOf, requestOf } from "./project";
import { BlockChoices, Question } from "./question";
import { ReportView } from "./result";
import { Tabs } from "./tabs";

const TABS = ["Result", "Justification", "Consultant"] as const;

const LOST = "The solver has started afresh since that model was found. Run again.";

const runner = new Solver();
const adviser = new Solver();

type Answered<Value> = { value?: Value; error?: unknown };

interface Props {
  project: Project;
  blocks: Block[];
  /** The files and blocks when they were last free of errors. */
  sound?: Problem;
  change(change: Partial<Project>): void;
  reveal: Reveal;
}

function Failed({ error }: { error: unknown }): VNode {
  const isStop = error instanceof SolverError && error.status === "interrupted";
  return (
    <Notice tone={isStop ? "info" : "bad"}>
      {error instanceof SolverError && error.diagnostics.length && error.status === "bad input" ? (
        <pre>{error.message}</pre>
      ) : (
        messageOf(error)
      )}
    </Notice>
  );
}

/** After an edit, the choices that still fit are made again. */
function ConsultantTab({
  problem,
  name,
  reveal,
  address,
}: {
  problem: Problem;
  name: string;
  reveal: Reveal;
  address: { current: string };
}): VNode {
  const consulting = useMemo(() => new Consulting(adviser, problem), [problem]);
  useEffect(() => {
    consulting.onChoices = choices => {
      address.current = writeAddress(choices);
    };
    consulting.start(form => readAddress(form, address.current).choices);
    return () => consulting.close();
  }, [consulting, address]);
  return <Consultant consulting={consulting} solver={adviser} name={name} reveal={reveal} />;
}

export function Output(props: Props): VNode {
  const { project, sound, reveal } = props;
  const [tab, setTab] = useState<(typeof TABS)[number]>("Result");
  const [report, setReport] = useState<Answered<Report> & { files?: Project["files"] }>({});
  const [why, setWhy] = useState<Answered<Justification> & { position: number }>();
  const runs = useRef(0);
  const address = useRef("");
  const activity = useActivity(runner);

  /** What comes after a later run has started is dropped. */
  function ask<Value>(answer: Promise<Value>, show: (answered: Answered<Value>) => void): void {
    const run = runs.current;
    answer
      .then(
        value => ({ value }),
        error => ({ error }),
      )
      .then(answered => run === runs.current && show(answered));
  }

  const run = (): void => {
    const problem = problemOf(project);
    const seed = project.inference === "sample" ? Math.floor(Math.random() * 2 ** 32) : 0;
    problem.options = { ...problem.options, total: project.total ? "on" : "off", seed: String(seed) };
    runs.current++;
    runner.stop();
    setTab("Result");
    setReport({});
    setWhy(undefined);
    ask(runner.ask("run", problem, requestOf(project)), answered => setReport({ ...answered, files: project.files }));
  };
  const justify = (position: number): void => {
    setTab("Justification");
    setWhy({ position });
    ask(runner.ask("justify", position), ({ value, error }) =>
      setWhy(value ? { position, value } : { position, error: error ?? new Error(LOST) }),
    );
  };
  const result = report.value?.result;
  const hasModels = result?.kind === "models" && result.models.length > 0;

  const latestRun = useRef(run);
  latestRun.current = run;
  useEffect(() => {
    const listen = (event: KeyboardEvent): void => {
      if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) latestRun.current();
    };
    addEventListener("keydown", listen);
    return () => removeEventListener("keydown", listen);
  }, []);

  return (
    <section class="output" aria-busy={!!activity}>
      <Tabs
        label="Output"
        names={TABS}
        current={tab}
        onPick={name => (name === "Justification" && hasModels && !why ? justify(0) : setTab(name))}
      />
      <div class="pane" role="tabpanel" aria-label={tab}>
        {tab === "Result" && <Question {...props} run={run} />}
        {tab !== "Justification" && <BlockChoices {...props} />}
        {tab !== "Consultant" && <Progress solver={runner} activity={activity} />}
        {tab !== "Consultant" && report.files && report.files !== project.files && (
          <p class="help">The text has changed since this was run.</p>
        )}
        {tab === "Result" && report.value && (
          <ReportView
            report={report.value}
            reveal={reveal}
            justify={justify}
            source={async position => (await runner.ask("source", position)) ?? LOST}
          />
        )}
        {tab === "Result" && !!report.error && <Failed error={report.error} />}
        {tab === "Result" && !runs.current && <p class="muted">Press Run, or Ctrl-Enter.</p>}
        {tab === "Result" && props.blocks.some(block => block.kind === "procedure") && (
          <p class="help">Procedures are not run here, but by the justid program.</p>
        )}
        {tab === "Justification" && !hasModels && (
          <p class="muted">Find a model first. Here you can then see why it is one.</p>
        )}
        {tab === "Justification" && why?.value && (
          <JustificationView justification={why.value} position={why.position} reveal={reveal} />
        )}
        {tab === "Justification" && !!why?.error && <Failed error={why.error} />}
        {tab === "Consultant" &&
          (sound ? (
            <ConsultantTab problem={sound} name={project.name} reveal={reveal} address={address} />
          ) : (
            <p class="muted">The form appears once the text has no errors.</p>
          ))}
      </div>
    </section>
  );
}
