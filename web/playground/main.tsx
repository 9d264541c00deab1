/** The playground: the examples and the user's own files, one project at a time. */
import "../common/style.css";
import "../consultant/consultant.css";
import "./playground.css";
import { render, type VNode } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import type { TextFile } from "../common/problem";
import { Licences } from "../common/widgets";
import { blankProject, isTable, loadShelf, type Project, type Shelf, saveShelf } from "./project";
import { Workbench } from "./workbench";

const examples: Project[] = JSON.parse(document.getElementById("examples")?.textContent ?? "[]");

/** UTF-16 by its mark, else UTF-8, else the code page that justid itself would guess. */
async function readFile(file: File): Promise<TextFile> {
  const bytes = new Uint8Array(await file.arrayBuffer());
  const encoding = { "255,254": "utf-16le", "254,255": "utf-16be" }[bytes.subarray(0, 2).join()] ?? "utf-8";
  try {
    return { name: file.name, text: new TextDecoder(encoding, { fatal: true }).decode(bytes) };
  } catch {
    return { name: file.name, text: new TextDecoder("windows-1252").decode(bytes) };
  }
}

function Playground(): VNode {
  const [shelf, setShelf] = useState<Shelf>(() => loadShelf() ?? { current: "access", projects: {} });
  const [isSaved, setSaved] = useState(true);
  /** Counts the times that a project's files were replaced, which the editor must not undo. */
  const [edition, setEdition] = useState(0);
  const picker = useRef<HTMLInputElement>(null);
  useEffect(() => setSaved(saveShelf(shelf)), [shelf]);

  const stored = new Map(Object.entries(shelf.projects));
  const example = examples.find(each => each.name === shelf.current);
  const [blank] = useState(blankProject);
  const current = stored.get(shelf.current) ?? example ?? blank;
  const own = [...stored.keys()].filter(name => !examples.some(each => each.name === name));
  const put = (next: Project): void =>
    setShelf(old => ({ current: next.name, projects: { ...old.projects, [next.name]: next } }));
  const add = (next: Project): void => {
    const isTaken = (name: string): boolean => stored.has(name) || examples.some(each => each.name === name);
    let name = next.name;
    for (let number = 2; isTaken(name); number++) name = `${next.name} ${number}`;
    put({ ...next, name });
  };
  /** Tables alone join the project at hand. */
  const open = async (chosen: File[]): Promise<void> => {
    const files = await Promise.all(chosen.map(readFile));
    const first = files.find(file => !isTable(file));
    if (first) add({ ...blankProject(), name: first.name.replace(/\.\w+$/, ""), files });
    else
      put({
        ...current,
        files: [...current.files.filter(old => !files.some(file => file.name === old.name)), ...files],
      });
    setEdition(count => count + 1);
  };
  const discard = (): void => {
    if (!confirm(example ? "Discard your changes to this example?" : `Delete “${current.name}” from this browser?`))
      return;
    stored.delete(current.name);
    setShelf({ current: example?.name ?? "access", projects: Object.fromEntries(stored) });
    setEdition(count => count + 1);
  };
  const options = (names: string[]): VNode[] =>
    names.map(name => (
      <option key={name} value={name}>
        {name}
      </option>
    ));
  const isChanged = JSON.stringify(current.files) !== JSON.stringify(example?.files);
  return (
    <>
      <header class="actions">
        <h1>
          justid <span class="muted">playground</span>
        </h1>
        <select
          aria-label="Example or project"
          value={current.name}
          onChange={event => setShelf({ ...shelf, current: event.currentTarget.value })}
        >
          {own.length > 0 && <optgroup label="Yours">{options(own)}</optgroup>}
          <optgroup label="Examples">{options(examples.map(each => each.name))}</optgroup>
        </select>
        <button type="button" onClick={() => add(blankProject())}>
          New
        </button>
        <button type="button" onClick={() => picker.current?.click()}>
          Open…
        </button>
        <input
          ref={picker}
          type="file"
          multiple
          hidden
          onChange={({ currentTarget: box }) =>
            open([...(box.files ?? [])]).then(() => {
              box.value = "";
            })
          }
        />
        {isChanged && (
          <button type="button" class="link" onClick={discard}>
            {example ? "Restore the example" : "Delete"}
          </button>
        )}
        {!isSaved && <span class="warning">This browser does not keep your text. Download it before you leave.</span>}
      </header>
      <Workbench
        key={`${edition} ${current.name}`}
        project={current}
        change={change => put({ ...current, ...change })}
      />
      <footer>
        <Licences />
      </footer>
    </>
  );
}

render(<Playground />, document.body);
