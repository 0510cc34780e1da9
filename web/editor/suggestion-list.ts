import { autocompletion } from "@codemirror/autocomplete";
import type { EditorState, Extension } from "@codemirror/state";
import { EditorView } from "@codemirror/view";
import { noteLook, proseElement } from "./api/note.ts";
import type { Suggestion } from "./api/suggestions.ts";
import { enterAccepts, tabAccepts } from "./suggestion-keys.ts";

function summaryOf({ note }: Suggestion): Node | null {
  const summary =
    note?.deprecated === undefined ? note?.description : `Deprecated. ${note.description ?? ""}`;
  if (!summary) return null;
  // A screen reader gets the whole note of the selected row.
  return Object.assign(proseElement("span", "cm-suggestion-summary", summary), { ariaHidden: "true" });
}

function keysClass(state: EditorState): string {
  return `cm-accept${enterAccepts(state) ? "-enter" : ""}${tabAccepts(state) ? "-tab" : ""}`;
}

const look = EditorView.theme({
  ".cm-tooltip.cm-tooltip-autocomplete": {
    display: "flex",
    flexDirection: "column",
    width: "min(520px, 100vw - 16px)",
    "& > ul": {
      flex: "1 1 auto",
      height: "auto",
      minHeight: "1.8em",
      minWidth: "0",
      maxWidth: "none",
      maxHeight: "15em",
      fontFamily: "var(--font-code)",
      "& > li": { padding: "3px var(--space-3)", lineHeight: "1.4", color: "var(--text-muted)" },
      "& > li[aria-selected]": { color: "var(--text)", background: "var(--selection)" },
    },
    "&::after": {
      flex: "none",
      padding: "2px var(--space-3)",
      fontSize: "11px",
      color: "var(--text-muted)",
      background: "var(--surface-sunken)",
    },
  },
  ".cm-accept-enter-tab::after": { content: '"Enter or Tab inserts"' },
  ".cm-accept-enter::after": { content: '"Enter inserts, Tab goes to the next blank"' },
  ".cm-accept-tab::after": { content: '"Tab inserts, Enter starts a new line"' },
  ".cm-accept::after": { content: '"Type or press Down to choose, Tab goes to the next blank"' },
  ".cm-tooltip.cm-completionInfo": {
    position: "static",
    flex: "0 1000 auto",
    width: "auto",
    maxWidth: "none",
    padding: "0",
    borderWidth: "1px 0 0",
    borderRadius: "0",
    boxShadow: "none",
  },
  ".cm-completionLabel": { color: "var(--text)" },
  ".cm-suggestion-deprecated .cm-completionLabel": { textDecoration: "line-through" },
  ".cm-completionMatchedText": { fontWeight: "700", textDecoration: "none" },
  ".cm-completionDetail": { marginLeft: "var(--space-3)", fontStyle: "normal" },
  ".cm-suggestion-summary": { marginLeft: "var(--space-3)", fontFamily: "var(--font-text)" },
});

/** A row for each suggestion, and under them the note of the selected one and the keys that insert it. */
export const suggestionList: Extension = [
  autocompletion({
    icons: false,
    defaultKeymap: false,
    addToOptions: [{ render: summaryOf, position: 90 }],
    optionClass: ({ note }: Suggestion) => (note?.deprecated === undefined ? "" : "cm-suggestion-deprecated"),
    tooltipClass: keysClass,
    positionInfo: () => ({}),
  }),
  noteLook,
  look,
];
