/** A model as a table for each symbol, in which what it leaves unknown stands out. */
import type { Declaration, Model } from "../binding/justid";
import type { Value } from "../binding/library";
import { recover, TOO_LONG } from "./open";
import { describeRanges, keyOf, questionCount, rangesByKey, valuesByKey } from "./ranges";

/** Up to this many applications are all listed, the false ones too. */
const MOST_ENTRIES = 1000;
/** Among more than this, the unknown ones are not sought. */
const MOST_COUNTED = 100_000;

export interface Entry {
  elements: string[];
  state: "true" | "false" | "value" | "none" | "unknown";
  /** A function's value, or the values that are left to it. */
  text: string;
}

export interface Table {
  name: string;
  isDefined: boolean;
  argumentTypes: string[];
  entries: Entry[];
  /** Whether every application has an entry. If not, the first that are true or unknown do. */
  isWhole: boolean;
  trueCount: number;
  /** Null if they cannot be listed. */
  unknownCount: number | null;
}

function texts(row: Value[]): string[] {
  return row.map(value => value.text);
}

function wholeEntries(model: Model, { name, kind }: Declaration, applications: Value[][]): Entry[] {
  if (kind === "predicate") {
    const holds = new Set(model.rows(name, "true").rows.map(keyOf));
    const open = new Set(model.rows(name, "unknown").rows.map(keyOf));
    return applications.map(row => {
      const state = holds.has(keyOf(row)) ? "true" : open.has(keyOf(row)) ? "unknown" : "false";
      return { elements: texts(row), state, text: "" };
    });
  }
  const values = valuesByKey(model, name);
  const left = values.size < applications.length ? rangesByKey(model, name) : undefined;
  return applications.map(row => {
    const [value, ranges] = [values.get(keyOf(row)), left?.get(keyOf(row))];
    const state = value ? "value" : ranges ? "unknown" : "none";
    return { elements: texts(row), state, text: value?.text ?? describeRanges(ranges ?? []) };
  });
}

export function tableOf(model: Model, symbol: Declaration): Table {
  const { name } = symbol;
  const isPredicate = symbol.kind === "predicate";
  const holds = recover(
    TOO_LONG,
    () => model.rows(name, "true", MOST_ENTRIES),
    () => ({ columns: [], rows: [], count: 0 }),
  );
  const argumentTypes = isPredicate ? holds.columns : holds.columns.slice(0, -1);
  const table = { name, isDefined: symbol.role === "defined", argumentTypes, trueCount: holds.count };
  const size = recover(
    TOO_LONG,
    () => questionCount(model, symbol, MOST_COUNTED),
    () => Infinity,
  );
  if (size <= MOST_ENTRIES) {
    const entries = wholeEntries(
      model,
      symbol,
      model.questions(name).rows.map(row => row.slice(0, -1)),
    );
    return {
      ...table,
      entries,
      isWhole: true,
      unknownCount: entries.filter(entry => entry.state === "unknown").length,
    };
  }
  const entries = holds.rows.map(
    (row): Entry =>
      isPredicate
        ? { elements: texts(row), state: "true", text: "" }
        : { elements: texts(row.slice(0, -1)), state: "value", text: row.at(-1)?.text ?? "" },
  );
  const open = isPredicate && size <= MOST_COUNTED ? model.rows(name, "unknown", MOST_ENTRIES) : null;
  for (const row of open?.rows ?? []) entries.push({ elements: texts(row), state: "unknown", text: "" });
  return { ...table, entries, isWhole: false, unknownCount: open?.count ?? (size === holds.count ? 0 : null) };
}
