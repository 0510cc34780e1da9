// Help with text that is already written: diagnostics, hover, documentation and indentation.
// It is loaded by on-demand.ts.

import { syntaxTree } from "@codemirror/language";
import type { Extension } from "@codemirror/state";
import { EditorView, hoverTooltip, type Tooltip, ViewPlugin } from "@codemirror/view";
import { findDocumentation, findHover } from "../../core/assist/hover.ts";
import { diagnosticList } from "./diagnostics/list.tsx";
import { diagnosticNavigation } from "./diagnostics/navigation.ts";
import { underlines } from "./diagnostics/underlines.ts";
import { editorEnvironment } from "./environment.ts";
import { awaitApi, createText, noteTheme, renderNote, requestApi } from "./knowledge.ts";
import { parseWholeTree, toSource } from "./language.ts";
import { findReference, variableHover } from "./variables.ts";

export { autoIndent } from "./auto-indent.ts";

function createNoteTooltip({ state }: EditorView, position: number, side: number): Tooltip | null {
  const api = requestApi(state);
  const offset = side < 0 ? position - 1 : position;
  if (!api || findReference(state, offset)) return null;
  const hover = findHover(toSource(state.doc), syntaxTree(state), offset, api);
  const dom = hover && renderNote(state, hover.note);
  if (!hover || !dom) return null;
  dom.role = "tooltip";
  dom.prepend(createText("p", "cm-note-title", hover.title));
  return { pos: hover.from, end: hover.to, create: () => ({ dom }) };
}

/** Describes the endpoint, parameter, key or value under the pointer. */
const apiHover: Extension = [
  hoverTooltip(createNoteTooltip, { hideOnChange: true }),
  noteTheme,
  EditorView.theme({
    ".cm-tooltip-hover .cm-note": { maxWidth: "min(60ch, 90vw)", maxHeight: "40vh", overflow: "auto" },
    ".cm-tooltip-section:not(:first-child)": { borderTopColor: "var(--border)" },
  }),
];

/** Opens the page of the endpoint at the cursor in a new browser tab. */
export async function showDocumentation({ state }: EditorView): Promise<void> {
  const api = await awaitApi(state);
  if (!api) return;
  const { head } = state.selection.main;
  const page = findDocumentation(toSource(state.doc), parseWholeTree(state), head, api);
  const message = "No documentation here. Put the cursor in a request to a known endpoint.";
  if (page) window.open(page, "_blank", "noopener,noreferrer");
  else state.facet(editorEnvironment).notify({ kind: "info", message });
}

const prefetchDefinitions = ViewPlugin.define(({ state }) => {
  requestApi(state);
  return {};
});

export const extension: Extension = [
  prefetchDefinitions,
  underlines,
  diagnosticNavigation,
  diagnosticList,
  variableHover,
  apiHover,
];
