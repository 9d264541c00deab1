/** Highlighting for both dialects. It only colours; the library judges. */
import { HighlightStyle, StreamLanguage, type StringStream, syntaxHighlighting } from "@codemirror/language";
import type { Extension } from "@codemirror/state";
import { tags } from "@lezer/highlight";

const KEYWORDS = new Set(
  `vocabulary LTCvocabulary theory structure procedure term query namespace display factlist include using import extern
  type isa contains constructed from partial total var define in sat if then else and or not sum prod min max card abs
  distinct lambda local function end for do while return elseif`.split(/\s+/),
);
const TYPES = new Set("nat int float char string date clock Bool Int Real Date Concept".split(" "));

interface Reading {
  isInComment: boolean;
}

function token(stream: StringStream, reading: Reading): string | null {
  if (reading.isInComment || stream.match("/*")) {
    reading.isInComment = !stream.match(/.*?\*\//);
    if (reading.isInComment) stream.skipToEnd();
    return "comment";
  }
  if (stream.match(/(\/\/|--).*/)) return "comment";
  if (stream.eatSpace()) return null;
  // After a name, brackets hold its type.
  if (/(^|\s)$/.test(stream.string.slice(0, stream.pos)) && stream.match(/\[[^\]]*\]/)) return "meta";
  if (stream.match(/"([^"\\]|\\.)*"?|'[^']*'/)) return "string";
  if (stream.match(/#\d+(-\d+-|:)\d+|\d+(\.\d+)?/)) return "number";
  if (stream.match(/[\p{L}_][\p{L}\p{N}_']*/u)) {
    const word = stream.current();
    if (word === "true" || word === "false") return "number";
    return KEYWORDS.has(word) ? "keyword" : TYPES.has(word) ? "typeName" : null;
  }
  return /[!?#~&|=<>∀∃¬∧∨⇒⇐⇔←→≠≤≥]/.test(stream.match("->") ? "→" : stream.match("<-") ? "←" : (stream.next() ?? ""))
    ? "operator"
    : null;
}

export const language: Extension = [
  StreamLanguage.define<Reading>({
    startState: () => ({ isInComment: false }),
    token,
    languageData: { commentTokens: { line: "//" } },
  }),
  syntaxHighlighting(
    HighlightStyle.define([
      { tag: tags.keyword, color: "var(--keyword)" },
      { tag: [tags.typeName, tags.operator], color: "var(--accent)" },
      { tag: [tags.number, tags.string], color: "var(--free)" },
      { tag: tags.meta, color: "var(--good)" },
      { tag: tags.comment, color: "var(--muted)" },
    ]),
  ),
];
