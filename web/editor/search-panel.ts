// Find, replace and go to line. It is loaded by on-demand.ts.

import {
  getSearchQuery,
  SearchQuery,
  search,
  searchKeymap,
  searchPanelOpen,
  setSearchQuery,
} from "@codemirror/search";
import { EditorState, type Extension } from "@codemirror/state";
import { EditorView, keymap, ViewPlugin, type ViewUpdate } from "@codemirror/view";
import { Spans } from "../../core/json/spans.ts";
import { countNoun, formatCount } from "../../core/text/wording.ts";
import { nextTask, timeSlices } from "../api/time-slices.ts";

export { gotoLine, openSearchPanel } from "@codemirror/search";

const PANEL_KEYS = ["F3", "Mod-g", "Escape"];

const panelTheme = EditorView.theme({
  ".cm-panels": { zIndex: "2", fontSize: "13px" },
  ".cm-panels.cm-panels-top, .cm-panels.cm-panels-bottom": { borderColor: "var(--border)" },
  ".cm-panel.cm-search, .cm-panel.cm-dialog": {
    padding: "var(--space-1) 40px var(--space-1) var(--space-2)",
    "& input, & button, & label": { margin: "2px var(--space-1) 2px 0", fontSize: "inherit" },
    "& label": { marginLeft: "var(--space-1)", color: "var(--text-muted)" },
    "& input[name=line]": { marginLeft: "var(--space-2)" },
    "& input[type=checkbox]": { verticalAlign: "-2px" },
    "& [name=close], & .cm-dialog-close": {
      top: "var(--space-1)",
      width: "var(--control-height)",
      height: "var(--control-height)",
      color: "var(--text-muted)",
      fontSize: "18px",
      cursor: "pointer",
    },
  },
  ".cm-panel.cm-search label": { display: "inline-block", paddingBlock: "var(--space-1)" },
  ".cm-panel .cm-textfield, .cm-panel input[name=line]": {
    color: "var(--text)",
    fontFamily: "var(--font-code)",
    background: "var(--surface)",
    border: "1px solid var(--border-strong)",
  },
  ".cm-panel .cm-button": {
    height: "var(--control-height)",
    padding: "0 var(--space-2)",
    fontFamily: "inherit",
    cursor: "pointer",
    background: "var(--surface)",
    border: "1px solid var(--border-strong)",
    borderRadius: "var(--radius)",
    "&:hover, &:active": { background: "var(--hover)" },
  },
  ".cm-search-count": {
    display: "inline-block",
    minWidth: "6.5em",
    marginInline: "var(--space-1)",
    fontVariantNumeric: "tabular-nums",
    color: "var(--text-muted)",
    "&[data-failed=true]": { color: "var(--danger)" },
  },
});

const wording = EditorState.phrases.of({
  next: "Next",
  previous: "Previous",
  all: "All",
  "match case": "Match case",
  regexp: "Regex",
  "by word": "Whole word",
  replace: "Replace",
  "replace all": "Replace all",
  close: "Close",
  go: "Go",
});

/** Makes `\n` in a query match those two characters, as JSON has them. The panel would read a line break. */
const literalQueries = EditorState.transactionExtender.of(({ effects }) => ({
  effects: effects
    .filter((effect) => effect.is(setSearchQuery))
    .map(({ value }) => setSearchQuery.of(new SearchQuery({ ...value, literal: !value.regexp }))),
}));

/** The panel reads its fields when a key is released, and would miss what is pasted with the mouse. */
const followInput = ViewPlugin.define((view) => {
  function commit({ target }: Event): void {
    if (target instanceof HTMLInputElement) target.dispatchEvent(new Event("change"));
  }
  view.dom.addEventListener("input", commit);
  return { destroy: () => view.dom.removeEventListener("input", commit) };
});

/** How much text is searched between two pauses, rounded up to the end of a line. */
const STEP_CHARACTERS = 32_768;

/** Uses the panel's own cursor, so that the count agrees with Next and Replace all. */
async function findAllMatches(state: EditorState, query: SearchQuery, signal: AbortSignal): Promise<Spans> {
  const { doc } = state;
  const matches = new Spans();
  const pause = timeSlices(signal);
  for (let from = 0; from <= doc.length; ) {
    // Only a regex can match across lines, so it gets the text in one piece.
    const to = query.regexp ? doc.length : doc.lineAt(Math.min(doc.length, from + STEP_CHARACTERS)).to;
    const cursor = query.getCursor(state, from, to);
    for (let match = cursor.next(); !match.done; match = cursor.next()) {
      matches.add(match.value.from, match.value.to);
      await pause();
    }
    await pause();
    from = to + 1;
  }
  return matches;
}

/** Shows the number of matches beside the Find field, in a live region for screen readers. */
class MatchCount {
  readonly #label = document.createElement("span");
  #work = new AbortController();
  #matches: Spans | undefined;

  constructor(view: EditorView) {
    this.#label.className = "cm-search-count";
    this.#label.role = "status";
    this.#restart(view);
  }

  update({ view, state, startState, docChanged, selectionSet }: ViewUpdate): void {
    const isSameQuery = getSearchQuery(state).eq(getSearchQuery(startState));
    if (docChanged || !isSameQuery || searchPanelOpen(state) !== searchPanelOpen(startState))
      this.#restart(view);
    else if (selectionSet) this.#showCount(state);
  }

  #restart(view: EditorView): void {
    this.#work.abort();
    this.#matches = undefined;
    this.#work = new AbortController();
    const { signal } = this.#work;
    this.#count(view, signal).catch(() => signal.aborted || this.#show("Search failed", true));
  }

  destroy(): void {
    this.#work.abort();
  }

  async #count(view: EditorView, signal: AbortSignal): Promise<void> {
    if (!searchPanelOpen(view.state)) return this.#show("", false);
    // The panel is drawn later in the update that opens it.
    await Promise.resolve();
    const field = view.dom.querySelector(".cm-search [main-field]");
    if (field?.nextSibling !== this.#label) field?.after(this.#label);
    await nextTask();
    signal.throwIfAborted();
    const query = getSearchQuery(view.state);
    if (!query.valid) return this.#show(query.search === "" ? "" : "Not a valid regex", true);
    this.#matches = await findAllMatches(view.state, query, signal);
    this.#showCount(view.state);
  }

  #showCount({ selection: { main } }: EditorState): void {
    const matches = this.#matches;
    if (!matches) return;
    const index = matches.indexFrom(main.from);
    const next = matches.at(index);
    if (matches.count === 0) this.#show("No matches", true);
    else if (next?.from === main.from && next.to === main.to) {
      this.#show(`${formatCount(index + 1)} of ${formatCount(matches.count)}`, false);
    } else this.#show(countNoun(matches.count, "match", "matches"), false);
  }

  #show(text: string, hasFailed: boolean): void {
    // Writing the same text would announce it again.
    if (this.#label.textContent !== text) this.#label.textContent = text;
    this.#label.dataset.failed = String(hasFailed);
  }
}

export const extension: Extension = [
  search({ top: true, literal: true }),
  literalQueries,
  followInput,
  ViewPlugin.fromClass(MatchCount),
  keymap.of(searchKeymap.filter(({ key = "" }) => PANEL_KEYS.includes(key))),
  panelTheme,
  wording,
];
