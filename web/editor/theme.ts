import { HighlightStyle, syntaxTree } from "@codemirror/language";
import { type Extension, Prec, RangeSetBuilder } from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView, ViewPlugin, type ViewUpdate } from "@codemirror/view";
import type { SyntaxNode } from "@lezer/common";
import { highlightTree, tags } from "@lezer/highlight";
import { type EmbeddedLanguage, embeddedLanguage } from "../../core/language/embedded.ts";
import { listBlocks } from "../../core/language/requests.ts";
import type { Range } from "../../core/language/source.ts";
import { whenChanged } from "./environment.ts";
import { toSource } from "./language.ts";

export const colours: HighlightStyle = HighlightStyle.define([
  { tag: tags.keyword, color: "var(--syntax-method)", fontWeight: "700" },
  { tag: tags.url, color: "var(--text)", fontWeight: "600" },
  { tag: [tags.propertyName, tags.attributeName], color: "var(--syntax-key)" },
  { tag: tags.string, color: "var(--syntax-string)" },
  { tag: [tags.number, tags.attributeValue], color: "var(--syntax-number)" },
  { tag: [tags.bool, tags.null, tags.variableName], color: "var(--syntax-constant)" },
  { tag: tags.comment, color: "var(--syntax-comment)" },
  { tag: tags.punctuation, color: "var(--text-muted)" },
]);

/** Chromium's time to take a keystroke grows with the square of the number of coloured pieces in its line. */
const COLOURED_COLUMNS = 2000;

/** The visible text. In an editable view, the far end of a long line is left out. */
function findColouredRanges({ state, visibleRanges }: EditorView): readonly Range[] {
  if (state.readOnly) return visibleRanges;
  const ranges: Range[] = [];
  for (const visible of visibleRanges) {
    let { from } = visible;
    for (let position = from; position <= visible.to; ) {
      const line = state.doc.lineAt(position);
      position = line.to + 1;
      if (line.length <= COLOURED_COLUMNS) continue;
      ranges.push({ from, to: Math.min(visible.to, line.from + COLOURED_COLUMNS) });
      from = position;
    }
    ranges.push({ from, to: visible.to });
  }
  return ranges.filter(({ from, to }) => from < to);
}

export function needsColouring(update: ViewUpdate): boolean {
  const hasNewTree = syntaxTree(update.state) !== syntaxTree(update.startState);
  return hasNewTree || update.docChanged || update.viewportChanged;
}

export interface EmbeddedString {
  node: SyntaxNode;
  language: EmbeddedLanguage;
  /** The range of coloured text in which the string was found. */
  visible: Range;
}

/** The visible strings that hold Painless, SQL or ES|QL. */
export function listEmbeddedStrings(view: EditorView): EmbeddedString[] {
  const source = toSource(view.state.doc);
  const strings: EmbeddedString[] = [];
  for (const visible of findColouredRanges(view)) {
    syntaxTree(view.state).iterate({
      ...visible,
      enter({ name, node }) {
        const language = (name === "String" || name === "TripleString") && embeddedLanguage(source, node);
        if (language) strings.push({ node, language, visible });
      },
    });
  }
  return strings;
}

function markSyntax(view: EditorView): DecorationSet {
  const marks = new RangeSetBuilder<Decoration>();
  for (const { from, to } of findColouredRanges(view)) {
    // Each block is highlighted alone, because `highlightTree` would step over every request above it.
    for (const block of listBlocks(syntaxTree(view.state), from, to)) {
      const offset = block.from;
      const mark = (left: number, right: number, classes: string): void =>
        marks.add(offset + left, offset + right, Decoration.mark({ class: classes }));
      const start = Math.max(from, offset) - offset;
      highlightTree(block.toTree(), colours, mark, start, Math.min(to, block.to) - offset);
    }
  }
  return marks.finish();
}

/** Keeps the marks up to date as the text, its tree and the viewport change. */
export function defineDecorations(createMarks: (view: EditorView) => DecorationSet): Extension {
  return ViewPlugin.define(
    (view) => ({
      marks: createMarks(view),
      update(update: ViewUpdate): void {
        if (needsColouring(update)) this.marks = createMarks(view);
      },
    }),
    { decorations: ({ marks }) => marks },
  );
}

const baseTheme = EditorView.theme({
  "&": { height: "100%", fontSize: "var(--code-size)" },
  "&.cm-focused": { outline: "none" },
  ".cm-scroller": { fontFamily: "var(--font-code)", lineHeight: "1.55", fontVariantLigatures: "none" },
  ".cm-content": { padding: "var(--space-3) 0" },
  ".cm-line": { padding: "0 40px 0 var(--space-2)" },
  ".cm-cursor, .cm-dropCursor": { borderLeft: "2px solid var(--accent)" },
  ".cm-selectionBackground, &.cm-focused > .cm-scroller > .cm-selectionLayer .cm-selectionBackground": {
    background: "var(--selection)",
  },
  ".cm-gutters": { color: "var(--syntax-comment)", background: "var(--pane-surface)", border: "none" },
  ".cm-lineNumbers .cm-gutterElement": { minWidth: "36px", paddingRight: "0" },
  ".cm-placeholder": { color: "var(--syntax-comment)" },
  "&.cm-focused .cm-matchingBracket": { background: "var(--selection)", borderRadius: "2px" },
  "&.cm-focused .cm-nonmatchingBracket": { background: "var(--danger-wash)" },
  ".cm-tooltip, .cm-panels": {
    color: "var(--text)",
    fontFamily: "var(--font-text)",
    background: "var(--surface-raised)",
    borderColor: "var(--border)",
  },
  ".cm-tooltip": { overflow: "hidden", borderRadius: "var(--radius)", boxShadow: "var(--shadow)" },
});

/** Style sheets apply these settings, and CodeMirror notices them only when it measures. */
const remeasure = whenChanged(
  ({ settings }) => [settings.fontSize.value, settings.lineWrap.value],
  (view) => view.requestMeasure(),
);

/** The look of both panes. Every colour is a CSS variable, so one theme serves light and dark. */
export const theme: Extension = [
  baseTheme,
  remeasure,
  Prec.high(defineDecorations(markSyntax)),
  colours.module ? EditorView.styleModule.of(colours.module) : [],
];
