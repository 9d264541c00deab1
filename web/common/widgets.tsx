/** Small parts that both pages use. */
import type { ComponentChildren, VNode } from "preact";
import { useEffect, useState } from "preact/hooks";
import type { Cause } from "../binding/justid";
import type { Activity, Solver } from "../solver/client";
import { baseName, capitalised } from "./text";

/** Shorter work shows no progress. */
const QUIET_MILLISECONDS = 350;

export function useActivity(solver: Solver): Activity {
  const [activity, setActivity] = useState<Activity>(null);
  useEffect(() => {
    solver.onActivity = setActivity;
    return () => solver.stop();
  }, [solver]);
  return activity;
}

/** What the solver is doing, for how long, and a button to stop it. */
export function Progress({ solver, activity }: { solver: Solver; activity: Activity }): VNode | null {
  const [, tick] = useState(0);
  const isBusy = activity !== null;
  useEffect(() => {
    const timer = isBusy ? setInterval(() => tick(count => count + 1), 100) : undefined;
    return () => clearInterval(timer);
  }, [isBusy]);
  const elapsed = activity ? performance.now() - activity.since : 0;
  if (!activity || elapsed < QUIET_MILLISECONDS) return null;
  return (
    <span class="progress">
      <span class="spinner" />
      <span role="status">{capitalised(activity.phase)}…</span>
      <span class="muted numeric">{(elapsed / 1000).toFixed(1)} s</span>
      <button type="button" class="danger" onClick={() => solver.stop(true)}>
        Stop
      </button>
    </span>
  );
}

export function Notice({ tone, children }: { tone: "info" | "good" | "bad"; children: ComponentChildren }): VNode {
  return (
    <div class={`notice ${tone}`} role={tone === "bad" ? "alert" : "status"}>
      {children}
    </div>
  );
}

/** Shows a line of a file to the user. */
export type Reveal = (file: string, line: number) => void;

export function Place({ at, reveal }: { at: Pick<Cause, "file" | "line">; reveal?: Reveal }): VNode | null {
  const text = `${baseName(at.file)}:${at.line}`;
  if (!at.line) return null;
  if (!reveal) return <span class="place">{text}</span>;
  return (
    <button type="button" class="link place" onClick={() => reveal(at.file, Number(at.line))}>
      {text}
    </button>
  );
}

/** Like causes that follow each other stand once. With `isPlain`, a cause that has a reading shows only that. */
export function CauseList({ causes, reveal, isPlain }: { causes: Cause[]; reveal?: Reveal; isPlain?: boolean }): VNode {
  const shown = causes.filter((cause, at) => !cause.group || cause.group !== causes[at - 1]?.group);
  return (
    <ul class="causes">
      {shown.map(cause => {
        const isProse = ["function", "definition", "undefined"].includes(cause.kind);
        const text = cause.group || cause.text;
        const binding = cause.binding && !cause.group && <span class="muted"> with {cause.binding}</span>;
        return (
          <li key={`${cause.file}:${cause.line}:${text}:${cause.binding}`}>
            {cause.reading && (
              <div class="reading">
                {cause.reading}
                {isPlain && binding}
              </div>
            )}
            {!(isPlain && cause.reading) && (
              <div class={cause.reading ? "detail" : undefined}>
                {isProse ? text : <code>{text}</code>}
                {binding} <Place at={cause} reveal={reveal} />
              </div>
            )}
          </li>
        );
      })}
    </ul>
  );
}

export function RowTable({ columns, rows, count }: { columns: string[]; rows: string[][]; count: number }): VNode {
  return (
    <Scroller>
      <table>
        <thead>
          <tr>
            {columns.map((column, at) => (
              <th scope="col" key={at}>
                {column}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.map((row, at) => (
            <tr key={at}>
              {row.map((text, column) => (
                <td key={column}>{text}</td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
      {count > rows.length && <p class="muted">and {(count - rows.length).toLocaleString("en")} more</p>}
    </Scroller>
  );
}

/** For what can be wider than a phone. */
export function Scroller({ children }: { children: ComponentChildren }): VNode {
  return <div class="scroller">{children}</div>;
}

const MOST_GRID_COLUMNS = 16;

/** Whether all applications of a binary symbol, in order, fit a Grid. */
export function fitsGrid(items: { elements: string[] }[]): boolean {
  const width = new Set(items.map(item => item.elements[1])).size;
  return items[0]?.elements.length === 2 && width <= MOST_GRID_COLUMNS && items.length % width === 0;
}

/** The first argument down the side, and the second across the top. */
export function Grid<Item extends { elements: string[] }>(props: { items: Item[]; cell(item: Item): VNode }): VNode {
  const { items, cell } = props;
  const width = new Set(items.map(item => item.elements[1])).size;
  const rows = Array.from({ length: Math.ceil(items.length / width) }, (_, at) =>
    items.slice(at * width, (at + 1) * width),
  );
  return (
    <Scroller>
      <table class="grid">
        <thead>
          <tr>
            <td />
            {rows[0]?.map((item, at) => (
              <th scope="col" key={at}>
                {item.elements[1]}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.map((row, at) => (
            <tr key={at}>
              <th scope="row">{row[0]?.elements[0]}</th>
              {row.map((item, column) => (
                <td key={column}>{cell(item)}</td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </Scroller>
  );
}

/** The notices of the software in this page, which the build has put in it. */
export function Licences(): VNode {
  const [isOpen, setOpen] = useState(false);
  return (
    <details class="licences" onToggle={event => setOpen(event.currentTarget.open)}>
      <summary>Made with justid. It runs on this device and sends nothing. Licences</summary>
      {isOpen && <pre>{JSON.parse(document.getElementById("licences")?.textContent ?? '""')}</pre>}
    </details>
  );
}
