// Completion of variables and of the API. It is loaded by ../on-demand.ts.

import {
  autocompletion,
  type Completion,
  type CompletionContext,
  type CompletionResult,
  currentCompletions,
  pickedCompletion,
  selectedCompletion,
  setSelectedCompletion,
  startCompletion,
} from "@codemirror/autocomplete";
import type { Extension } from "@codemirror/state";
import type { EditorView } from "@codemirror/view";
import { excerpt } from "../../../core/language/diagnostic.ts";
import { isVariableName } from "../../../core/language/grammar/json.ts";
import { editorEnvironment, whenChanged } from "../environment.ts";
import { awaitApi } from "../knowledge.ts";
import { isInComment } from "../variables.ts";
import { suggestionKeys } from "./keys.ts";
import { suggestionList } from "./list.ts";
import { readTrigger, setTrigger, tabStops, triggerState } from "./state.ts";
import { completeApi } from "./suggestions.ts";

/** A variable name is looked for only this far from the cursor. */
const MAX_NAME_LENGTH = 250;

/** Offers the defined names after `${`, wherever a variable is filled in. */
function completeVariable({ state, pos }: CompletionContext): CompletionResult | null {
  const before = state.sliceDoc(Math.max(0, pos - MAX_NAME_LENGTH), pos);
  const opening = before.lastIndexOf("${");
  const typed = before.slice(opening + 2);
  if (opening < 0 || (typed && !isVariableName(typed)) || isInComment(state, pos - 1)) return null;
  const values = Object.entries(state.facet(editorEnvironment).variables.values.peek());
  const options = values.map(([label, value]) => ({ label, detail: excerpt(value), apply: insertName }));
  return { from: pos - typed.length, options, validFor: (text) => text === "" || isVariableName(text) };
}

/** Replaces the name at the cursor, and leaves the cursor after one closing brace. */
function insertName(view: EditorView, completion: Completion, from: number, to: number): void {
  const insert = `${completion.label}}`;
  view.dispatch({
    changes: { from, to: to + measureRestOfReference(view, from, to), insert },
    selection: { anchor: from + insert.length },
    annotations: pickedCompletion.of(completion),
    userEvent: "input.complete",
    scrollIntoView: true,
  });
}

/** How much of the reference, with its brace, stands after the cursor. */
function measureRestOfReference({ state }: EditorView, from: number, cursor: number): number {
  const after = state.sliceDoc(cursor, cursor + MAX_NAME_LENGTH);
  const brace = after.indexOf("}");
  if (brace < 0) return 0;
  const rest = after.slice(0, brace);
  const values = state.facet(editorEnvironment).variables.values.peek();
  // A name may hold punctuation, but in `[${,1]}` the brace more likely closes an object.
  const isName =
    /^[\p{L}\p{N}_.-]*$/u.test(rest) || Object.hasOwn(values, state.sliceDoc(from, cursor) + rest);
  return isName ? brace + 1 : 0;
}

/** There is one source, and it updates within the keystroke, because the list ignores keys while a source is pending. */
export function findSuggestions(context: CompletionContext): CompletionResult | null {
  const result = completeVariable(context) ?? completeApi(context);
  return result && { ...result, update: (_result, _from, _to, next) => findSuggestions(next) };
}

/** Updates the list when definitions or names arrive, and keeps the row that the user chose. */
function refresh(view: EditorView): void {
  if (!view.hasFocus || readTrigger(view.state) === "none") return;
  const chosen = readTrigger(view.state) === "chosen" ? selectedCompletion(view.state) : null;
  suggestAfterTyping(view);
  const index = currentCompletions(view.state).findIndex(({ label }) => label === chosen?.label);
  if (index >= 0) view.dispatch({ effects: setSelectedCompletion(index) });
}

export const extension: Extension = [
  triggerState,
  tabStops,
  autocompletion({ override: [findSuggestions], activateOnTypingDelay: 0 }),
  suggestionList,
  suggestionKeys,
  whenChanged(
    ({ definitions, names }) => [definitions?.current.value, names?.current.value?.revision.value],
    refresh,
  ),
];

export function suggest(view: EditorView): void {
  void awaitApi(view.state);
  setTrigger(view, "chosen");
  startCompletion(view);
}

/** Asks the sources as a keystroke would, so that they offer no more than they would have. */
export function suggestAfterTyping(view: EditorView): void {
  view.dispatch({ userEvent: "input.type" });
}
