// Help with text that is already written: diagnostics, hover, documentation and indentation.
// It is loaded by on-demand.ts.

import { editorEnvironment } from "./environment.ts";
import { EditorView, hoverTooltip, type Tooltip, ViewPlugin } from "@codemirror/view";
import { createText, loadDefinitions, noteTheme, readVersion, renderNote, requestDefinitions } from "./knowledge.ts";
import { underlines } from "./diagnostics/underlines.ts";
import type {Extension} from "@codemirror/state";
import {diagnosticList} from "./diagnostics/list.tsx";
import {diagnosticNavigation} from "./diagnostics/navigation.ts";
import {variableHover} from "./variables.ts";
import {syntaxTree} from "@codemirror/language";
import {hoverAt} from "../../core/assist/hover.ts";
import {toSource, wholeTree} from "./language.ts";
import {findReference} from "./variables.ts";
import {documentationAt} from "../../core/assist/documentation.ts";

export { autoIndent } from "./auto-indent.ts";

function createNoteTooltip({ state }: EditorView, position: number, side: number): Tooltip | null {
  const definitions = requestDefinitions(state);
  const offset = side < 0 ? position - 1 : position;
  if (!definitions || findReference(state, offset)) return null;
  const hover = hoverAt(toSource(state.doc), syntaxTree(state), offset, { definitions });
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
  const definitions = await loadDefinitions(state);
  if (!definitions) return;
  const { head } = state.selection.main;
  const page = documentationAt(
    toSource(state.doc),
    wholeTree(state),
    head,
    definitions,
    readVersion(state),
  );
  const message = "No documentation here. Put the cursor in a request to a known endpoint.";
  if (page) window.open(page, "_blank", "noopener,noreferrer");
  else state.facet(editorEnvironment).notify({ kind: "info", message });
}

const prefetchDefinitions = ViewPlugin.define(({ state }) => {
  requestDefinitions(state);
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
