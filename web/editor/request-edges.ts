import type { EditorView } from "@codemirror/view";
import { wholeTree } from "./language.ts";

function moveTo(view: EditorView, anchor: number): void {
  view.dispatch({ selection: { anchor }, scrollIntoView: true, userEvent: "select" });
}

/** Moves to the nearest start or end of a request before the cursor. */
export function toPreviousEdge(view: EditorView): boolean {
  const { head } = view.state.selection.main;
  let block = wholeTree(view.state).topNode.childBefore(head);
  while (block && block.name !== "Request") block = block.prevSibling;
  if (block) moveTo(view, block.to < head ? block.to : block.from);
  return true;
}

/** Moves to the nearest start or end of a request after the cursor. */
export function toNextEdge(view: EditorView): boolean {
  const { head } = view.state.selection.main;
  let block = wholeTree(view.state).topNode.childAfter(head);
  while (block && block.name !== "Request") block = block.nextSibling;
  if (block) moveTo(view, block.from > head ? block.from : block.to);
  return true;
}
