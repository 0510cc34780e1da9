import { foldEffect } from "@codemirror/language";
import type { EditorView } from "@codemirror/view";
import { listRequests } from "../../core/language/requests.ts";
import { wholeTree } from "./language.ts";

/** Folds every request to its first line. CodeMirror's own `foldAll` stops where parsing has got to. */
export function foldRequests(view: EditorView): boolean {
  const { state } = view;
  const folds = listRequests(wholeTree(state))
    .map(({ from, to }) => ({ from: state.doc.lineAt(from).to, to }))
    .filter(({ from, to }) => from < to);
  const { head } = state.selection.main;
  const aroundCursor = folds.find(({ from, to }) => from < head && head < to);
  view.dispatch({
    effects: folds.map((fold) => foldEffect.of(fold)),
    selection: aroundCursor && { anchor: aroundCursor.from },
    scrollIntoView: true,
  });
  return true;
}
