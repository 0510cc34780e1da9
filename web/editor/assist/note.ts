import type { Extension } from "@codemirror/state";
import { EditorView } from "@codemirror/view";
import type { Note } from "../../../core/api/definitions.ts";
import { versioned } from "../../../core/assist/documentation.ts";
import { clusterStatus } from "../../state/cluster.ts";

export function textElement(tag: string, className: string, text: string): HTMLElement {
  return Object.assign(document.createElement(tag), { className, textContent: text });
}

/** Text in which backticks enclose code, as they do in the specification. */
export function proseElement(tag: string, className: string, text: string): HTMLElement {
  const element = textElement(tag, className, "");
  for (const [index, part] of text.split(/`([^`]+)`/).entries()) {
    element.append(index % 2 === 1 ? textElement("code", "cm-note-code", part) : part);
  }
  return element;
}

function linkTo(page: string): HTMLElement {
  const link = Object.assign(textElement("a", "cm-note-link", "Documentation"), {
    href: page,
    target: "_blank",
    rel: "noopener noreferrer",
  });
  // Keeps the focus, and with it the list, in the editor.
  link.addEventListener("mousedown", (event) => event.preventDefault());
  return link;
}

/** What the definitions say, as text and never as markup. Nothing if they say nothing. */
export function noteElement({ description, deprecated, documentation }: Note): HTMLElement | undefined {
  const dom = textElement("div", "cm-note", "");
  if (deprecated !== undefined) {
    const warning = /^deprecated/i.test(deprecated) ? deprecated : `Deprecated. ${deprecated}`;
    dom.append(proseElement("p", "cm-note-deprecated", warning));
  }
  if (description) dom.append(proseElement("p", "cm-note-description", description));
  const page = documentation && versioned(documentation, clusterStatus.peek().label);
  if (page) dom.append(linkTo(page));
  return dom.hasChildNodes() ? dom : undefined;
}

export const noteLook: Extension = EditorView.theme({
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
