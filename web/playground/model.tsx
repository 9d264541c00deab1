/** A model as tables. What it leaves unknown is free, unless rules define it. */
import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { download, messageOf, plural } from "../common/text";
import { fitsGrid, Grid, Scroller } from "../common/widgets";
import type { ShownModel } from "../solver/inferences";
import type { Entry, Table } from "../solver/tables";

/** Beyond this many rows, the false ones are left out. */
const MOST_WITH_FALSE = 40;

const MOST_CHARACTERS = 200_000;

export function LongText({ text, name }: { text: string; name: string }): VNode {
  return (
    <div>
      <pre class="text">{text.length > MOST_CHARACTERS ? `${text.slice(0, MOST_CHARACTERS)}…` : text}</pre>
      <button type="button" class="link" onClick={() => download(name, "text/plain", text)}>
        Download {name}
      </button>
    </div>
  );
}

function Cell({ entry, unknown, isCompact }: { entry: Entry; unknown: string; isCompact?: boolean }): VNode {
  const { state, text } = entry;
  const words = { true: "true", false: "false", none: "none", value: text, unknown };
  const signs = { ...words, true: "✓", false: "·", none: "·" };
  return (
    <span class="cell" data-state={state} title={isCompact ? (state === "unknown" && text) || words[state] : undefined}>
      {(isCompact ? signs : words)[state]}
      {state === "unknown" && text && !isCompact && `: ${text}`}
    </span>
  );
}

function Rows({ table, unknown }: { table: Table; unknown: string }): VNode {
  const isShort = table.entries.length <= MOST_WITH_FALSE;
  const entries = table.entries.filter(entry => isShort || (entry.state !== "false" && entry.state !== "none"));
  const others =
    table.unknownCount === null ? "others are not listed" : `${table.unknownCount.toLocaleString("en")} ${unknown}`;
  return (
    <Scroller>
      <table>
        {table.argumentTypes.length > 0 && (
          <thead>
            <tr>
              {table.argumentTypes.map((type, at) => (
                <th scope="col" key={at}>
                  {type}
                </th>
              ))}
              <td />
            </tr>
          </thead>
        )}
        <tbody>
          {entries.map((entry, at) => (
            <tr key={at}>
              {entry.elements.map((element, column) => (
                <td key={column}>{element}</td>
              ))}
              <td>
                <Cell entry={entry} unknown={unknown} />
              </td>
            </tr>
          ))}
        </tbody>
      </table>
      {!table.isWhole && !entries.length && table.unknownCount === null && (
        <p class="help">Too large for a table; see the structure.</p>
      )}
      {!table.isWhole && (entries.length > 0 || table.unknownCount !== null) && (
        <p class="help">
          The first rows only, of {plural(table.trueCount, "true tuple")}; {others}.
        </p>
      )}
      {table.isWhole && entries.length < table.entries.length && (
        <p class="help">The rest is false, or has no value.</p>
      )}
    </Scroller>
  );
}

/** In consequences, what is unknown is not free: each value is possible, but not each combination. */
export function ModelTables({
  model,
  source,
  isConsequences,
}: {
  model: ShownModel;
  source(): Promise<string>;
  isConsequences?: boolean;
}): VNode {
  const [text, setText] = useState("");
  const unknownIn = (table: Table): string => (isConsequences ? "open" : table.isDefined ? "depends" : "free");
  return (
    <>
      <div class="symbols">
        {model.tables.map(table => (
          <section class="symbol" key={table.name} aria-label={table.name}>
            <h3>
              <code>{table.name}</code>
              {table.isDefined && <span class="aside">defined</span>}
            </h3>
            {table.isWhole && fitsGrid(table.entries) ? (
              <Grid items={table.entries} cell={entry => <Cell entry={entry} unknown={unknownIn(table)} isCompact />} />
            ) : (
              <Rows table={table} unknown={unknownIn(table)} />
            )}
          </section>
        ))}
        {!model.tables.length && <p class="muted">The data gives every symbol.</p>}
      </div>
      <details onToggle={() => source().then(setText, error => setText(messageOf(error)))}>
        <summary class="help">As a structure</summary>
        <LongText text={text} name="model.idp" />
      </details>
    </>
  );
}
