/** CodeMirror on one file at a time, with the library's diagnostics. Tab leaves it, as it does any other control. */
import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { bracketMatching } from "@codemirror/language";
import { lintGutter, lintKeymap, type Diagnostic as Mark, setDiagnostics } from "@codemirror/lint";
import { search, searchKeymap } from "@codemirror/search";
import { EditorState, type Text } from "@codemirror/state";
import { EditorView, highlightActiveLine, keymap, lineNumbers } from "@codemirror/view";
import type { VNode } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import type { Diagnostic } from "../binding/justid";
import type { TextFile } from "../common/problem";
import { language } from "./language";
import { isTable } from "./project";

/** A line to show. A new object shows it again. */
export interface Spot {
  file: string;
  line: number;
}

/** An error or a warning, with the notes and hints that follow it. */
export function withNotes(diagnostics: Diagnostic[]): Diagnostic[] {
  const joined: Diagnostic[] = [];
  for (const each of diagnostics) {
    const last = joined.at(-1);
    if (last && (each.severity === "note" || each.severity === "hint"))
      last.message += `\n${each.severity}: ${each.message}`;
    else joined.push({ ...each });
  }
  return joined;
}

/** The library counts characters from 1, and CodeMirror UTF-16 units from 0. */
function offsetOf(text: Text, line: string, column: string): number {
  const found = text.line(Math.max(1, Math.min(text.lines, Number(line))));
  return found.from + [...found.text].slice(0, Math.max(0, Number(column) - 1)).join("").length;
}

function markOf(text: Text, each: Diagnostic): Mark {
  const from = offsetOf(text, each.line, each.column);
  const to = Math.max(from, offsetOf(text, each.end_line, each.end_column));
  return { from, to, severity: each.severity === "error" ? "error" : "warning", message: each.message };
}

const theme = EditorView.theme({
  "&": { height: "100%", fontSize: "13.5px", background: "var(--card)" },
  "&.cm-focused": { outline: "none" },
  ".cm-scroller": { fontFamily: "var(--mono)", lineHeight: "1.55" },
  ".cm-content": { caretColor: "var(--text)" },
  ".cm-gutters": { background: "var(--card)", color: "var(--muted)", border: "0" },
  ".cm-activeLine": { background: "color-mix(in srgb, var(--accent) 11%, transparent)" },
  ".cm-tooltip, .cm-panels": { background: "var(--sunken)", color: "var(--text)", border: "1px solid var(--line)" },
  ".cm-button, .cm-textfield": { background: "var(--card)", minHeight: "0" },
});

interface Props {
  file: TextFile;
  /** Of all files. */
  diagnostics: Diagnostic[];
  spot?: Spot;
  onEdit(text: string): void;
}

export function Editor(props: Props): VNode {
  const { file, diagnostics, spot } = props;
  const holder = useRef<HTMLDivElement>(null);
  const view = useRef<EditorView | null>(null);
  const latest = useRef(props);
  latest.current = props;

  useLayoutEffect(() => {
    const { file } = latest.current;
    const extensions = [
      lintGutter(),
      lineNumbers(),
      highlightActiveLine(),
      history(),
      bracketMatching(),
      search({ top: true }),
      // Ctrl-Enter runs the question.
      keymap.of([
        ...defaultKeymap.filter(key => key.key !== "Mod-Enter"),
        ...historyKeymap,
        ...searchKeymap,
        ...lintKeymap,
      ]),
      isTable(file) ? [] : language,
      theme,
      EditorView.lineWrapping,
      EditorView.contentAttributes.of({ "aria-label": file.name }),
      EditorView.updateListener.of(update => update.docChanged && latest.current.onEdit(update.state.doc.toString())),
    ];
    const made = new EditorView({
      parent: holder.current ?? undefined,
      state: EditorState.create({ doc: file.text, extensions }),
    });
    view.current = made;
    return () => made.destroy();
  }, []);

  useLayoutEffect(() => {
    const editor = view.current;
    const own = diagnostics.filter(each => each.file === file.name);
    editor?.dispatch(
      setDiagnostics(
        editor.state,
        own.map(each => markOf(editor.state.doc, each)),
      ),
    );
  }, [diagnostics, file.name]);

  useLayoutEffect(() => {
    const editor = view.current;
    if (!editor || spot?.file !== file.name) return;
    const { from } = editor.state.doc.line(Math.max(1, Math.min(spot.line, editor.state.doc.lines)));
    editor.dispatch({ selection: { anchor: from }, effects: EditorView.scrollIntoView(from, { y: "center" }) });
    editor.focus();
  }, [spot, file.name]);

  return <div class="editor" ref={holder} />;
}
