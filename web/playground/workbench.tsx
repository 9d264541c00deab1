/** One project: its files in the editor, checked as they change, and the output beside them. */
import type { VNode } from "preact";
import { useCallback, useEffect, useState } from "preact/hooks";
import type { Block, Diagnostic } from "../binding/justid";
import type { Problem } from "../common/problem";
import { download, messageOf } from "../common/text";
import { Place, type Reveal } from "../common/widgets";
import { Solver } from "../solver/client";
import { Editor, type Spot, withNotes } from "./editor";
import { Output } from "./output";
import { type Project, problemOf } from "./project";
import { Tabs } from "./tabs";

const PAUSE_MILLISECONDS = 250;

/** Its own worker, so that a long search does not hold up the diagnostics. */
const checker = new Solver();

interface Checked {
  blocks: Block[];
  /** Null until the first check. */
  diagnostics: Diagnostic[] | null;
  sound?: Problem;
}

const NO_DIAGNOSTICS: Diagnostic[] = [];

function useChecked(project: Project): Checked {
  const [checked, setChecked] = useState<Checked>({ blocks: [], diagnostics: null });
  useEffect(() => {
    let isCurrent = true;
    const problem = problemOf(project);
    const check = async (): Promise<void> => {
      const nowhere = { severity: "error", file: "", line: "", column: "", end_line: "", end_column: "" };
      const { blocks, diagnostics } = await checker
        .ask("survey", problem)
        .catch(error => ({ blocks: null, diagnostics: [{ ...nowhere, message: messageOf(error) }] }));
      const sound = diagnostics.some(each => each.severity === "error") ? undefined : problem;
      if (isCurrent) setChecked(old => ({ blocks: blocks ?? old.blocks, diagnostics: withNotes(diagnostics), sound }));
    };
    const timer = setTimeout(check, PAUSE_MILLISECONDS);
    return () => {
      isCurrent = false;
      clearTimeout(timer);
      checker.stop();
    };
  }, [project.files, project.theories, project.structures]);
  return checked;
}

function Problems({ diagnostics, reveal }: { diagnostics: Diagnostic[] | null; reveal: Reveal }): VNode {
  return (
    <ul class="problems" aria-busy={!diagnostics} aria-label="Errors and warnings" aria-live="polite">
      {!diagnostics?.length && <li class="muted">{diagnostics ? "No errors or warnings" : "Checking…"}</li>}
      {diagnostics?.map((each, at) => (
        <li key={at}>
          <strong class={each.severity}>{each.severity}</strong> <Place at={each} reveal={reveal} /> {each.message}
        </li>
      ))}
    </ul>
  );
}

export function Workbench({ project, change }: { project: Project; change(change: Partial<Project>): void }): VNode {
  const { files } = project;
  const [name, setName] = useState("");
  const [spot, setSpot] = useState<Spot>();
  const { blocks, diagnostics, sound } = useChecked(project);
  const file = files.find(each => each.name === name) ?? files[0] ?? { name: "", text: "" };
  const reveal = useCallback<Reveal>((file, line) => {
    setName(old => (files.some(each => each.name === file) ? file : old));
    setSpot({ file, line });
  }, []);
  const pick = (name: string): void => {
    setName(name);
    setSpot(undefined);
  };
  const edit = (text: string): void => change({ files: files.map(each => (each === file ? { ...file, text } : each)) });
  return (
    <main class="workbench">
      <section class="source">
        <div class="actions files">
          <Tabs label="Files" names={files.map(each => each.name)} current={file.name} onPick={pick} />
          <button type="button" class="link" onClick={() => download(file.name, "text/plain", file.text)}>
            Download
          </button>
        </div>
        <Editor key={file.name} file={file} diagnostics={diagnostics ?? NO_DIAGNOSTICS} spot={spot} onEdit={edit} />
        <Problems diagnostics={diagnostics} reveal={reveal} />
      </section>
      <Output project={project} blocks={blocks} sound={sound} change={change} reveal={reveal} />
    </main>
  );
}
