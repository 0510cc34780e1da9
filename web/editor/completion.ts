// Loaded by completion-loader.ts. Importing it, or a source, from anywhere else puts it in the first script.
import {
  acceptCompletion,
  autocompletion,
  type CompletionSource,
  completionKeymap,
  startCompletion,
} from "@codemirror/autocomplete";
import { type Extension, Prec } from "@codemirror/state";
import { EditorView, keymap } from "@codemirror/view";
import { completeVariable } from "./variable-completion.ts";

const sources: CompletionSource[] = [completeVariable];

/** As long as CodeMirror itself lets Tab leave after Escape. */
const LEAVING_MILLISECONDS = 2000;

const look = EditorView.theme({
  ".cm-tooltip.cm-tooltip-autocomplete > ul": {
    maxWidth: "min(560px, 90vw)",
    maxHeight: "18em",
    fontFamily: "var(--font-code)",
    "& > li": { padding: "3px var(--space-2)", lineHeight: "1.4" },
    "& > li[aria-selected]": { color: "var(--text)", background: "var(--selection)" },
  },
  ".cm-completionMatchedText": { fontWeight: "700", textDecoration: "none" },
  ".cm-completionDetail": { marginLeft: "var(--space-3)", fontStyle: "normal", color: "var(--text-muted)" },
  "[aria-selected] .cm-completionDetail": { color: "inherit" },
});

/** The editor's one completion set-up. */
export const completion: Extension = [
  autocompletion({ override: sources, icons: false, defaultKeymap: false }),
  // The key that opens the list is in the table of commands.
  Prec.highest(
    keymap.of([
      ...completionKeymap.filter(({ run }) => run !== startCompletion),
      { key: "Tab", run: acceptCompletion },
    ]),
  ),
  EditorView.domEventObservers({
    keydown({ key }, view) {
      // An Escape that closes the list, or stops one that is not yet on show, still lets Tab leave.
      if (key === "Escape") view.setTabFocusMode(LEAVING_MILLISECONDS);
    },
  }),
  look,
];

export const suggest: (view: EditorView) => void = startCompletion;

/** Asks the sources as a keystroke would, so that they offer no more than they would have. */
export function suggestAfterTyping(view: EditorView): void {
  view.dispatch({ userEvent: "input.type" });
}
