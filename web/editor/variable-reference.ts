import { syntaxTree } from "@codemirror/language";
import type { EditorState } from "@codemirror/state";
import { listReferences, type Reference } from "../../core/language/variables.ts";

/** A line may be megabytes long, so only this much on either side is read. */
const REACH = 1000;

/** Whether the character at `position` is part of a comment. */
export function isInComment(state: EditorState, position: number): boolean {
  return syntaxTree(state).resolveInner(position, 1).name.endsWith("Comment");
}

/** The `${name}` that the character at `position` is part of, unless it is in a comment. */
export function referenceAt(state: EditorState, position: number): Reference | undefined {
  if (isInComment(state, position)) return undefined;
  const start = Math.max(0, position - REACH);
  return listReferences(state.sliceDoc(start, position + REACH), start).find(
    ({ from, to }) => from <= position && position < to,
  );
}
