// Loaded by completion-loader.ts. Importing it, or a source, from anywhere else puts it in the first script.
import {
  autocompletion,
  type CompletionContext,
  type CompletionResult,
  currentCompletions,
  selectedCompletion,
  setSelectedCompletion,
  startCompletion,
} from "@codemirror/autocomplete";
import type { Extension } from "@codemirror/state";
import { EditorView } from "@codemirror/view";
import { liveRevision } from "../features/names/live.ts";
import { definitions, demandDefinitions } from "./assist/knowledge.ts";
import { completeApi } from "./assist/suggestions.ts";
import { whenChanged } from "./signal-watch.ts";
import { suggestionKeys } from "./suggestion-keys.ts";
import { suggestionList } from "./suggestion-list.ts";
import { suggestionWish, wishFor, wishOf } from "./suggestion-wish.ts";
import { tabStops } from "./tab-stops.ts";
import { completeVariable } from "./variable-completion.ts";

/** As long as CodeMirror itself lets Tab leave after Escape. */
const LEAVING_MILLISECONDS = 2000;

/** One source that updates with the keystroke: while any source is pending, the open list takes no keys. */
function suggestionsAt(context: CompletionContext): CompletionResult | null {
  const result = completeVariable(context) ?? completeApi(context);
  return result && { ...result, update: (_result, _from, _to, next) => suggestionsAt(next) };
}

/** Shows what has arrived to someone who is still waiting for it, and keeps the row that they chose. */
function refresh(view: EditorView): void {
  if (!view.hasFocus || wishOf(view.state) === "none") return;
  const chosen = wishOf(view.state) === "chosen" ? selectedCompletion(view.state) : null;
  suggestAfterTyping(view);
  const index = currentCompletions(view.state).findIndex(({ label }) => label === chosen?.label);
  if (index >= 0) view.dispatch({ effects: setSelectedCompletion(index) });
}

/** The editor's one completion set-up. */
export const completion: Extension = [
  suggestionWish,
  tabStops,
  autocompletion({ override: [suggestionsAt], activateOnTypingDelay: 0 }),
  suggestionList,
  suggestionKeys,
  whenChanged([definitions, liveRevision], refresh),
  EditorView.domEventObservers({
    keydown({ key }, view) {
      // An Escape that closes the list, or stops one that is not yet on show, still lets Tab leave.
      if (key === "Escape") view.setTabFocusMode(LEAVING_MILLISECONDS);
    },
  }),
];

export function suggest(view: EditorView): void {
  void demandDefinitions();
  wishFor(view, "chosen");
  startCompletion(view);
}

/** Asks the sources as a keystroke would, so that they offer no more than they would have. */
export function suggestAfterTyping(view: EditorView): void {
  view.dispatch({ userEvent: "input.type" });
}
