// What the editor knows about the API, and how it shows a note from the definitions. Only lazily loaded code
// may import this file, because it brings in the table of endpoints.

import type { EditorState, Extension } from "@codemirror/state";
import { EditorView } from "@codemirror/view";
import type { DefinedApi } from "../../core/api/api.ts";
import type { Note } from "../../core/api/definitions.ts";
import { linkToVersion } from "../../core/assist/hover.ts";
import type { WireContext } from "../../core/language/wire.ts";
import { describeError } from "../../core/text/wording.ts";
import { selectApi } from "../../definitions/api.ts";
import { editorEnvironment } from "./environment.ts";

/** The engine's API and the variables, as they are at this moment. */
export function readWireContext(state: EditorState): WireContext {
  const { engine, variables } = state.facet(editorEnvironment);
  return { api: selectApi(engine.peek()), variables: variables.values.peek() };
}

/** The API with its definitions. If they are missing, it returns undefined and fetches them in the background. */
export function requestApi(state: EditorState): DefinedApi | undefined {
  const environment = state.facet(editorEnvironment);
  const definitions = environment.definitions?.request();
  return definitions && { ...selectApi(environment.engine.peek()), definitions };
}

/** Waits for the definitions, and tells the user if they cannot be loaded. */
export async function awaitApi(state: EditorState): Promise<DefinedApi | undefined> {
  const { definitions, notify } = state.facet(editorEnvironment);
  try {
    await definitions?.load();
    return requestApi(state);
  } catch (error) {
    notify({ kind: "info", message: `The API definitions could not be loaded. ${describeError(error)}` });
    return undefined;
  }
}

export function createText(tag: string, className: string, text = ""): HTMLElement {
  return Object.assign(document.createElement(tag), { className, textContent: text });
}

/** Text in which backticks enclose code, as they do in the specification. */
export function createProse(tag: string, className: string, text: string): HTMLElement {
  const element = createText(tag, className);
  for (const [index, part] of text.split(/`([^`]+)`/).entries()) {
    element.append(index % 2 === 1 ? createText("code", "cm-note-code", part) : part);
  }
  return element;
}

function createLink(page: string): HTMLElement {
  const link = Object.assign(createText("a", "cm-note-link", "Documentation"), {
    href: page,
    target: "_blank",
    rel: "noopener noreferrer",
  });
  // The editor keeps the focus, because losing it would close the list.
  link.addEventListener("mousedown", (event) => event.preventDefault());
  return link;
}

/** Shows a note as text, never as markup. Undefined if the note is empty. */
export function renderNote(
  state: EditorState,
  { description, deprecated, documentation }: Note,
): HTMLElement | undefined {
  const dom = createText("div", "cm-note");
  if (deprecated !== undefined) {
    const warning = /^deprecated/i.test(deprecated) ? deprecated : `Deprecated. ${deprecated}`;
    dom.append(createProse("p", "cm-note-deprecated", warning));
  }
  if (description) dom.append(createProse("p", "cm-note-description", description));
  const page = documentation && linkToVersion(documentation, state.facet(editorEnvironment).engine.peek());
  if (page) dom.append(createLink(page));
  return dom.hasChildNodes() ? dom : undefined;
}

export const noteTheme: Extension = EditorView.theme({
  ".cm-note": {
    padding: "var(--space-2) var(--space-3)",
    lineHeight: "1.4",
    overflowWrap: "anywhere",
    "& > *": { margin: "0" },
    "& > * + *": { marginTop: "var(--space-1)" },
  },
  ".cm-note-title": { fontFamily: "var(--font-code)", fontWeight: "700" },
  ".cm-note-code": { fontFamily: "var(--font-code)", fontSize: "0.95em" },
  ".cm-note-deprecated": { color: "var(--warning)" },
  ".cm-note-link": { display: "inline-block", color: "var(--accent)" },
});
