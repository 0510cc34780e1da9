import { closeBrackets, closeBracketsKeymap } from "@codemirror/autocomplete";
import { syntaxTree } from "@codemirror/language";
import type { Extension } from "@codemirror/state";
import { EditorView, keymap } from "@codemirror/view";

const TRIPLE_QUOTE = '"""';

/** CodeMirror jumps over all of a closing `"""` at the first quote, so typing the three would leave five. */
function stepOverTripleQuote(view: EditorView, from: number, to: number, typed: string): boolean {
  const { state } = view;
  if (typed !== '"' || from !== to || state.selection.ranges.length > 1) return false;
  const node = syntaxTree(state).resolveInner(from, 1);
  const closing = node.to - TRIPLE_QUOTE.length;
  if (node.name !== "TripleString" || from < closing || closing < node.from + TRIPLE_QUOTE.length)
    return false;
  if (state.sliceDoc(closing, node.to) !== TRIPLE_QUOTE) return false;
  view.dispatch({ selection: { anchor: from + 1 } });
  return true;
}

/** Closes brackets and quotes as they are opened, and types over the closing ones. */
export const bracketClosing: Extension = [
  EditorView.inputHandler.of(stepOverTripleQuote),
  closeBrackets(),
  keymap.of(closeBracketsKeymap),
];
