import { HighlightStyle } from "@codemirror/language";
import type { Extension } from "@codemirror/state";
import { EditorView, ViewPlugin } from "@codemirror/view";
import { tags } from "@lezer/highlight";
import { fontSize, lineWrap } from "../state/settings.ts";
import { colouring } from "./colouring.ts";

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

const chrome = EditorView.theme({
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

/** Style sheets apply these settings, which CodeMirror notices only when it measures. */
const remeasure = ViewPlugin.define((view) => {
  const stops = [fontSize, lineWrap].map((setting) => setting.subscribe(() => view.requestMeasure()));
  return {
    destroy() {
      for (const stop of stops) stop();
    },
  };
});

/** The look of both panes. Every colour is a CSS variable, so one theme serves light and dark. */
export const theme: Extension = [chrome, remeasure, colouring(colours)];
