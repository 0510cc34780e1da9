import {
  acceptCompletion,
  closeCompletion,
  moveCompletionSelection,
  selectedCompletion,
} from "@codemirror/autocomplete";
import { type EditorState, type Extension, Prec } from "@codemirror/state";
import { type Command, type EditorView, keymap } from "@codemirror/view";
import type { Range } from "../../core/language/source.ts";
import type { Suggestion } from "./assist/suggestions.ts";
import { invite, wishFor, wishOf } from "./suggestion-wish.ts";
import { clearStops, nextStop, previousStop } from "./tab-stops.ts";

/** The suggestion that is selected only because it comes first. */
function unchosen(state: EditorState): Suggestion | null {
  return wishOf(state) === "chosen" ? null : selectedCompletion(state);
}

export function enterAccepts(state: EditorState): boolean {
  return !unchosen(state)?.yieldsEnter;
}

export function tabAccepts(state: EditorState): boolean {
  return !(unchosen(state)?.isUntyped && nextStop(state));
}

function goTo(view: EditorView, stop: Range | undefined): boolean {
  if (!stop) return false;
  view.dispatch({ selection: { anchor: stop.from, head: stop.to }, scrollIntoView: true });
  invite(view);
  return true;
}

/** Inserts the suggestion and goes to the next tab stop, unless the suggestion left a choice of its own to make. */
function acceptAndMoveOn(view: EditorView): boolean {
  const isAccepted = tabAccepts(view.state) && acceptCompletion(view);
  if (isAccepted && wishOf(view.state) === "invited") return true;
  return goTo(view, nextStop(view.state)) || isAccepted;
}

function choosing(move: Command): Command {
  return (view) => {
    if (!move(view)) return false;
    wishFor(view, "chosen");
    return true;
  };
}

/** Closes the list, or else gives up the tab stops. */
function dismiss(view: EditorView): boolean {
  const wasOpen = selectedCompletion(view.state) !== null;
  wishFor(view, "none");
  if (!wasOpen) view.dispatch({ effects: clearStops.of(null) });
  return closeCompletion(view);
}

/** Uncovers the response, and leaves the key to the command that sends. */
function closeForSending(view: EditorView): boolean {
  wishFor(view, "none");
  closeCompletion(view);
  return false;
}

/** The key that opens the list is in the table of commands. */
export const suggestionKeys: Extension = Prec.highest(
  keymap.of([
    { key: "Escape", run: dismiss },
    ...["Mod-Enter", "Ctrl-Enter"].map((key) => ({ key, run: closeForSending })),
    { key: "ArrowDown", run: choosing(moveCompletionSelection(true)) },
    { key: "ArrowUp", run: choosing(moveCompletionSelection(false)) },
    { key: "PageDown", run: choosing(moveCompletionSelection(true, "page")) },
    { key: "PageUp", run: choosing(moveCompletionSelection(false, "page")) },
    { key: "Enter", run: (view) => enterAccepts(view.state) && acceptCompletion(view) },
    {
      key: "Tab",
      run: acceptAndMoveOn,
      shift: (view) => goTo(view, previousStop(view.state)),
    },
  ]),
);
