import {
  type Completion,
  type CompletionContext,
  type CompletionResult,
  pickedCompletion,
} from "@codemirror/autocomplete";
import type { EditorView } from "@codemirror/view";
import { excerpt } from "../../core/language/diagnostic.ts";
import { isVariableName } from "../../core/language/variables.ts";
import { activeVariables } from "../state/variables.ts";
import { isInComment } from "./variable-reference.ts";

const REACH = 250;

/** Offers the defined names after `${`, wherever a variable is filled in. */
export function completeVariable({ state, pos }: CompletionContext): CompletionResult | null {
  const before = state.sliceDoc(Math.max(0, pos - REACH), pos);
  const opening = before.lastIndexOf("${");
  const typed = before.slice(opening + 2);
  if (opening < 0 || (typed && !isVariableName(typed)) || isInComment(state, pos - 1)) return null;
  const options = Object.entries(activeVariables.peek()).map(([label, value]) => ({
    label,
    detail: excerpt(value),
    apply: insertName,
  }));
  return { from: pos - typed.length, options, validFor: (text) => text === "" || isVariableName(text) };
}

/** Replaces the name at the cursor, and leaves the cursor after one closing brace. */
function insertName(view: EditorView, completion: Completion, from: number, to: number): void {
  const insert = `${completion.label}}`;
  view.dispatch({
    changes: { from, to: to + restOfReference(view, from, to), insert },
    selection: { anchor: from + insert.length },
    annotations: pickedCompletion.of(completion),
    userEvent: "input.complete",
    scrollIntoView: true,
  });
}

/** How much of the reference, with its brace, stands after the cursor. */
function restOfReference({ state }: EditorView, from: number, cursor: number): number {
  const after = state.sliceDoc(cursor, cursor + REACH);
  const brace = after.indexOf("}");
  if (brace < 0) return 0;
  const rest = after.slice(0, brace);
  // A name may hold punctuation, but in `[${,1]}` the brace is more likely someone else's.
  const isName =
    /^[\p{L}\p{N}_.-]*$/u.test(rest) ||
    Object.hasOwn(activeVariables.peek(), state.sliceDoc(from, cursor) + rest);
  return isName ? brace + 1 : 0;
}
