import {
  acceptCompletion,
  closeCompletion,
  moveCompletionSelection,
  selectedCompletion,
} from "@codemirror/autocomplete";
import { type EditorState, type Extension, Prec } from "@codemirror/state";
import { type Command, type EditorView, keymap } from "@codemirror/view";
import type { Range } from "../../../core/language/source.ts";
import {
  clearStops,
  continueCompletion,
  findNextStop,
  findPreviousStop,
  readTrigger,
  setTrigger,
} from "./state.ts";
import type { Suggestion } from "./suggestions.ts";

/** The suggestion that is selected only because it comes first. */
function findDefaultSuggestion(state: EditorState): Suggestion | null {
  return readTrigger(state) === "chosen" ? null : selectedCompletion(state);
}

export function enterAccepts(state: EditorState): boolean {
  return !findDefaultSuggestion(state)?.yieldsEnter;
}

export function tabAccepts(state: EditorState): boolean {
  return !(findDefaultSuggestion(state)?.isUntyped && findNextStop(state));
}

function goTo(view: EditorView, stop: Range | undefined): boolean {
  if (!stop) return false;
  view.dispatch({ selection: { anchor: stop.from, head: stop.to }, scrollIntoView: true });
  continueCompletion(view);
  return true;
}

/** Inserts the suggestion and goes to the next tab stop, unless the suggestion left a choice of its own to make. */
function acceptAndMoveOn(view: EditorView): boolean {
  const isAccepted = tabAccepts(view.state) && acceptCompletion(view);
  if (isAccepted && readTrigger(view.state) === "continued") return true;
  return goTo(view, findNextStop(view.state)) || isAccepted;
}

function markAsChoice(move: Command): Command {
  return (view) => {
    if (!move(view)) return false;
    setTrigger(view, "chosen");
    return true;
  };
}

/** Closes the list, or else gives up the tab stops. */
function dismiss(view: EditorView): boolean {
  const wasOpen = selectedCompletion(view.state) !== null;
  setTrigger(view, "none");
  if (!wasOpen) view.dispatch({ effects: clearStops.of(null) });
  return closeCompletion(view);
}

/** Uncovers the response, and leaves the key to the command that sends. */
function closeForSending(view: EditorView): boolean {
  setTrigger(view, "none");
  closeCompletion(view);
  return false;
}

/** The keys of an open list. The key that opens it is one of the page's commands. */
export const suggestionKeys: Extension = Prec.highest(
  keymap.of([
    { key: "Escape", run: dismiss },
    ...["Mod-Enter", "Ctrl-Enter"].map((key) => ({ key, run: closeForSending })),
    { key: "ArrowDown", run: markAsChoice(moveCompletionSelection(true)) },
    { key: "ArrowUp", run: markAsChoice(moveCompletionSelection(false)) },
    { key: "PageDown", run: markAsChoice(moveCompletionSelection(true, "page")) },
    { key: "PageUp", run: markAsChoice(moveCompletionSelection(false, "page")) },
    { key: "Enter", run: (view) => enterAccepts(view.state) && acceptCompletion(view) },
    { key: "Tab", run: acceptAndMoveOn, shift: (view) => goTo(view, findPreviousStop(view.state)) },
  ]),
);
