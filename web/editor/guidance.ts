// Help with text that is already written: diagnostics, hover, documentation and indentation.
// It is loaded by on-demand.ts.

import { syntaxTree } from "@codemirror/language";
import type { EditorState, Extension } from "@codemirror/state";
import { EditorView, hoverTooltip, type Tooltip, ViewPlugin } from "@codemirror/view";
import { findDocumentation, findHover } from "../../core/assist/hover.ts";
import type { Range } from "../../core/language/source.ts";
import type { Reference } from "../../core/language/variables.ts";
import { diagnosticList } from "./diagnostics/list.tsx";
import { diagnosticNavigation } from "./diagnostics/navigation.ts";
import { underlines } from "./diagnostics/underlines.ts";
import { editorEnvironment } from "./environment.ts";
import { awaitApi, createText, noteTheme, renderNote, requestApi } from "./knowledge.ts";
import { parseWholeTree, toSource } from "./language.ts";
import { describeVariable, findReference } from "./variables.ts";

export { autoIndent } from "./auto-indent.ts";

type Hover = Range & { dom: HTMLElement };

function describeReference(state: EditorState, { name, from, to }: Reference): Hover | undefined {
  const description = describeVariable(state, name);
  if (!description) return undefined;
  const dom = createText("div", "cm-variable-value", description.caption);
  if (description.value) dom.append(createText("pre", "", description.value));
  return { from, to, dom };
}

function describeApi(state: EditorState, position: number): Hover | undefined {
  const api = requestApi(state);
  const hover = api && findHover(toSource(state.doc), syntaxTree(state), position, api);
  const dom = hover && renderNote(state, hover.note);
  if (!hover || !dom) return undefined;
  dom.prepend(createText("p", "cm-note-title", hover.title));
  return { ...hover, dom };
}

function createTooltip({ state }: EditorView, position: number, side: number): Tooltip | null {
  const offset = side < 0 ? position - 1 : position;
  const reference = findReference(state, offset);
  const hover = reference ? describeReference(state, reference) : describeApi(state, offset);
  if (!hover) return null;
  hover.dom.role = "tooltip";
  return { pos: hover.from, end: hover.to, create: () => ({ dom: hover.dom }) };
}

const hoverTheme = EditorView.theme({
  ".cm-tooltip-hover [role=tooltip]": { maxWidth: "min(60ch, 90vw)", maxHeight: "40vh", overflow: "auto" },
  ".cm-tooltip-section:not(:first-child)": { borderTopColor: "var(--border)" },
  ".cm-variable-value": {
    padding: "var(--space-2) var(--space-3)",
    color: "var(--text-muted)",
    "& pre": { margin: "2px 0 0", color: "var(--text)", whiteSpace: "pre-wrap", overflowWrap: "anywhere" },
  },
});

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
  hoverTooltip(createTooltip, { hideOnChange: true }),
  hoverTheme,
  noteTheme,
];
