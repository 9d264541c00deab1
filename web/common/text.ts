const MOST_DIGITS = 15;

export function capitalised(text: string): string {
  return text.replace(/^./u, first => first.toUpperCase());
}

export function baseName(path: string): string {
  return path.slice(path.lastIndexOf("/") + 1);
}

export function plural(count: number, noun: string): string {
  return `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
}

/** A count of justid_count's with its noun, cut to three digits if it is long. */
export function describeCount(count: string, noun: string): string {
  if (count === "infinite") return `infinitely many ${noun}s`;
  if (!/^\d+$/.test(count)) return `${count} ${noun}s`;
  if (count.length <= MOST_DIGITS) return plural(Number(count), noun);
  const exponent = String(count.length - 1).replace(/\d/g, digit => "⁰¹²³⁴⁵⁶⁷⁸⁹".charAt(Number(digit)));
  return `about ${count[0]}.${count.slice(1, 3)} × 10${exponent} ${noun}s`;
}

export function withUnit(text: string, unit: string): string {
  return unit ? `${text}\u00A0${unit}` : text;
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

export function download(name: string, type: string, text: string): void {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob([text], { type }));
  link.download = name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}
