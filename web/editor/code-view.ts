import { bracketMatching } from "@codemirror/language";
import { countColumn, EditorState, type Extension } from "@codemirror/state";
import {
  Decoration,
  type DecorationSet,
  drawSelection,
  EditorView,
  highlightSpecialChars,
  lineNumbers,
  ViewPlugin,
} from "@codemirror/view";
import { folding } from "./folding.ts";
import { wholeFolds } from "./line-commands.ts";
import { searching } from "./search.ts";
import { theme } from "./theme.ts";

/** No pane is wide enough to show more indentation than this. */
const INDENT_REACH = 200;

function markIndents({ state, viewportLineBlocks }: EditorView): DecorationSet {
  const marks = viewportLineBlocks.flatMap(({ from, to }) => {
    const [indent = ""] = /^[ \t]*/.exec(state.sliceDoc(from, Math.min(to, from + INDENT_REACH))) ?? [];
    if (indent === "") return [];
    const style = `--indent: ${countColumn(indent, state.tabSize)}ch`;
    return Decoration.line({ class: "cm-indented", attributes: { style } }).range(from);
  });
  return Decoration.set(marks);
}

/** The rows of a wrapped line start under its first character, or at most 40% of the way across the pane. */
const hangingIndent: Extension = [
  ViewPlugin.define(
    (view) => ({
      marks: markIndents(view),
      update({ docChanged, viewportChanged }) {
        if (docChanged || viewportChanged) this.marks = markIndents(view);
      },
    }),
    { decorations: ({ marks }) => marks },
  ),
  EditorView.theme({
    ".cm-scroller": { containerType: "inline-size" },
    ".cm-line.cm-indented": {
      "--hang": "min(var(--indent), 40cqw)",
      paddingLeft: "calc(var(--space-2) + var(--hang))",
      textIndent: "calc(-1 * var(--hang))",
    },
    ".cm-indented > *": { textIndent: "0" },
  }),
];

/** What the request editor and the response body have in common. */
export const codeView: Extension = [
  lineNumbers(),
  folding,
  wholeFolds,
  hangingIndent,
  EditorState.allowMultipleSelections.of(true),
  drawSelection(),
  highlightSpecialChars(),
  bracketMatching(),
  searching,
  theme,
];
