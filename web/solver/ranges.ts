/** The values that a model leaves to each application of a function. */
import type { Declaration, Model, Range } from "../binding/justid";
import type { Value } from "../binding/library";

const MOST_PIECES = 6;

export function keyOf(elements: Value[]): string {
  return elements.map(element => element.source).join("\n");
}

export function isSingle(range: Range): boolean {
  return range.low.source === range.high.source;
}

export function isEnd(value: Value): boolean {
  return Number.isFinite(value.real);
}

/** How many atoms or applications the symbol has, or Infinity if they are more than `most`. It lists none of them. */
export function questionCount(model: Model, symbol: Declaration, most: number): number {
  const sizeOf = (range: Range): number =>
    !isEnd(range.low) || !isEnd(range.high) ? Infinity : isSingle(range) ? 1 : range.high.real - range.low.real + 1;
  const sizes = symbol.arguments
    .split(",")
    .filter(Boolean)
    .map(type => model.ranges(type, most + 1).reduce((sum, range) => sum + sizeOf(range), 0));
  const count = sizes.includes(0) ? 0 : sizes.reduce((product, size) => product * size, 1);
  return count > most ? Infinity : count;
}

/** By the keys of the arguments. An application that has no value left is missing. */
export function rangesByKey(model: Model, symbol: string): Map<string, Range[]> {
  const groups = new Map<string, Range[]>();
  for (const range of model.ranges(symbol)) {
    const key = keyOf(range.elements);
    if (!groups.get(key)?.push(range)) groups.set(key, [range]);
  }
  return groups;
}

/** The certain values, by the keys of the arguments. */
export function valuesByKey(model: Model, symbol: string): Map<string, Value> {
  return new Map(model.rows(symbol, "true").rows.map(row => [keyOf(row.slice(0, -1)), row.at(-1) as Value]));
}

function describeRange(range: Range): string {
  const { low, high, excludesLow, excludesHigh } = range;
  if (isSingle(range)) return low.text;
  if (isEnd(low) && isEnd(high) && !excludesLow && !excludesHigh) return `${low.text} to ${high.text}`;
  const [over, from, under, upTo] =
    low.kind === "date" || high.kind === "date"
      ? ["after", "from", "before", "until"]
      : ["more than", "at least", "less than", "at most"];
  const ends = [
    isEnd(low) && `${excludesLow ? over : from} ${low.text}`,
    isEnd(high) && `${excludesHigh ? under : upTo} ${high.text}`,
  ];
  return ends.filter(Boolean).join(" and ") || "any value";
}

export function describeRanges(ranges: Range[]): string {
  const pieces = ranges.length > MOST_PIECES ? [...ranges.slice(0, MOST_PIECES - 1), null, ranges.at(-1)] : ranges;
  return pieces.map(range => (range ? describeRange(range) : "…")).join(", ");
}
