import { autocompletion, setSelectedCompletion } from "@codemirror/autocomplete";
import type { EditorState, Extension } from "@codemirror/state";
import { EditorView, ViewPlugin } from "@codemirror/view";
import { createProse, noteTheme } from "../knowledge.ts";
import { enterAccepts, tabAccepts } from "./keys.ts";
import type { Suggestion } from "./suggestions.ts";

/** Every keystroke lays out the drawn rows again, so a long list is drawn a page at a time. */
const ROWS_DRAWN = 16;

function renderSummary({ note }: Suggestion): Node | null {
  const summary =
    note?.deprecated === undefined ? note?.description : `Deprecated. ${note.description ?? ""}`;
  if (!summary) return null;
  // A screen reader gets the whole note of the selected row.
  return Object.assign(createProse("span", "cm-suggestion-summary", summary), { ariaHidden: "true" });
}

function chooseHintClass(state: EditorState): string {
  return `cm-accept${enterAccepts(state) ? "-enter" : ""}${tabAccepts(state) ? "-tab" : ""}`;
}

/** The number of the undrawn row that scrolling this way has reached, if any. A row's id ends in its number. */
function findRowBeyond(list: Element, isDown: boolean): number | undefined {
  const room = isDown ? list.scrollHeight - list.clientHeight - list.scrollTop : list.scrollTop;
  const hasMore = list.classList.contains(`cm-completionListIncomplete${isDown ? "Bottom" : "Top"}`);
  const edge = isDown ? list.lastElementChild : list.firstElementChild;
  return room < 1 && hasMore ? Number(edge?.id.split("-").at(-1)) + (isDown ? 1 : -1) : undefined;
}

/** CodeMirror turns the page for the arrow keys and a click, but not for the wheel. */
const wheelTurnsPage = ViewPlugin.define((view) => {
  function turn({ target, deltaY }: WheelEvent): void {
    const list = target instanceof Element && target.closest(".cm-tooltip-autocomplete > ul");
    const row = list && deltaY !== 0 ? findRowBeyond(list, deltaY > 0) : undefined;
    if (row !== undefined) view.dispatch({ effects: setSelectedCompletion(row) });
  }
  view.dom.addEventListener("wheel", turn, { passive: true });
  return { destroy: () => view.dom.removeEventListener("wheel", turn) };
});

const listTheme = EditorView.theme({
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
      overscrollBehavior: "contain",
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
    maxRenderedOptions: ROWS_DRAWN,
    defaultKeymap: false,
    addToOptions: [{ render: renderSummary, position: 90 }],
    optionClass: ({ note }: Suggestion) => (note?.deprecated === undefined ? "" : "cm-suggestion-deprecated"),
    tooltipClass: chooseHintClass,
    positionInfo: () => ({}),
  }),
  wheelTurnsPage,
  noteTheme,
  listTheme,
];
