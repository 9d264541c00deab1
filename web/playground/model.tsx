/** A model as tables. What it leaves unknown is free, unless rules define it. */
import type { VNode } from "preact";
import { plural } from "../common/text";
import { fitsGrid, Grid, Scroller } from "../common/widgets";
import type { ShownModel } from "../solver/inferences";
import type { Entry, Table } from "../solver/tables";

/** Beyond this many rows, the false ones are left out. */
const MOST_WITH_FALSE = 40;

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
      {!table.isWhole && (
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
export function ModelTables({ model, isConsequences }: { model: ShownModel; isConsequences?: boolean }): VNode {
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
      <details>
        <summary class="help">As a structure</summary>
        <pre class="text">{model.source}</pre>
      </details>
    </>
  );
}
