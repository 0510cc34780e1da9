import { bracketMatching, foldGutter, foldKeymap } from "@codemirror/language";
import { countColumn, EditorState, type Extension } from "@codemirror/state";
import {
  Decoration,
  type DecorationSet,
  drawSelection,
  EditorView,
  highlightSpecialChars,
  keymap,
  lineNumbers,
} from "@codemirror/view";
import { editorEnvironment } from "./environment.ts";
import { wholeFolds } from "./line-commands.ts";
import { defineDecorations, theme } from "./theme.ts";

/** No pane is wide enough to show more indentation than this. */
const MAX_INDENT = 200;

function markIndents({ state, viewportLineBlocks }: EditorView): DecorationSet {
  const marks = viewportLineBlocks.flatMap(({ from, to }) => {
    const [indent = ""] = /^[ \t]*/.exec(state.sliceDoc(from, Math.min(to, from + MAX_INDENT))) ?? [];
    if (indent === "") return [];
    const style = `--indent: ${countColumn(indent, state.tabSize)}ch`;
    return Decoration.line({ class: "cm-indented", attributes: { style } }).range(from);
  });
  return Decoration.set(marks);
}

/** The rows of a wrapped line start under its first character, or at most 40% of the way across the pane. */
const hangingIndent: Extension = [
  defineDecorations(markIndents),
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

function createFoldMarker(open: boolean): HTMLElement {
  const marker = document.createElement("div");
  marker.className = open ? "cm-fold-marker cm-fold-marker-open" : "cm-fold-marker";
  marker.title = open ? "Fold" : "Unfold";
  return marker;
}

const folding: Extension = [
  foldGutter({ markerDOM: createFoldMarker }),
  keymap.of(
    foldKeymap.map((binding) => ({
      ...binding,
      run: (view) =>
        view.state.facet(editorEnvironment).settings.shortcutsEnabled.peek() && !!binding.run?.(view),
    })),
  ),
  EditorView.theme({
    ".cm-fold-marker": {
      display: "grid",
      placeItems: "center",
      width: "20px",
      height: "1lh",
      cursor: "pointer",
    },
    ".cm-fold-marker::before": {
      content: '""',
      width: "5px",
      height: "5px",
      border: "solid currentColor",
      borderWidth: "0 1.5px 1.5px 0",
      rotate: "-45deg",
    },
    ".cm-fold-marker-open::before": { rotate: "45deg", translate: "0 -2px", opacity: "0.55" },
    ".cm-foldPlaceholder": {
      padding: "0 var(--space-1)",
      color: "var(--text-muted)",
      background: "var(--hover)",
      border: "none",
    },
  }),
];

/** What the request editor and the response body have in common. It reads settings from `editorEnvironment`. */
export const codeView: Extension = [
  lineNumbers(),
  folding,
  wholeFolds,
  hangingIndent,
  EditorState.allowMultipleSelections.of(true),
  drawSelection(),
  highlightSpecialChars(),
  bracketMatching(),
  theme,
];
