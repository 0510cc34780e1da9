import {
  gotoLine,
  openSearchPanel,
  SearchQuery,
  search,
  searchKeymap,
  setSearchQuery,
} from "@codemirror/search";
import { EditorState, Facet, StateEffect } from "@codemirror/state";
import { EditorView, keymap, ViewPlugin } from "@codemirror/view";

const PANEL_KEYS = ["F3", "Mod-g", "Escape"];

const look = EditorView.theme({
  ".cm-panels": { zIndex: "2", fontSize: "13px" },
  ".cm-panels.cm-panels-top, .cm-panels.cm-panels-bottom": { borderColor: "var(--border)" },
  ".cm-panel.cm-search, .cm-panel.cm-dialog": {
    padding: "var(--space-1) 40px var(--space-1) var(--space-2)",
    "& input, & button, & label": { margin: "2px var(--space-1) 2px 0", fontSize: "inherit" },
    "& label": { marginLeft: "var(--space-1)", color: "var(--text-muted)" },
    "& label:has([type=checkbox])": { display: "inline-block", paddingBlock: "var(--space-1)" },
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
  ".cm-content .cm-searchMatch": { background: "color-mix(in srgb, var(--warning) 20%, transparent)" },
  ".cm-content .cm-searchMatch-selected": { outline: "1.5px solid var(--warning)", borderRadius: "2px" },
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

/** A backslash in JSON is to be found as it is written, but the panel's queries read `\n` as a line break. */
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

const installed = Facet.define<true>();

function install(view: EditorView): void {
  if (view.state.facet(installed).length > 0) return;
  const extensions = [
    installed.of(true),
    search({ top: true, literal: true }),
    literalQueries,
    followInput,
    keymap.of(searchKeymap.filter(({ key = "" }) => PANEL_KEYS.includes(key))),
    look,
    wording,
  ];
  view.dispatch({ effects: StateEffect.appendConfig.of(extensions) });
}

export function openSearch(view: EditorView): boolean {
  install(view);
  return openSearchPanel(view);
}

export function askForLine(view: EditorView): boolean {
  install(view);
  return gotoLine(view);
}
