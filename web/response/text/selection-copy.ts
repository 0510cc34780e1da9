import type { EditorState, Extension } from "@codemirror/state";
import { EditorView } from "@codemirror/view";
import type { Span, Spans } from "../../../core/json/spans.ts";
import { withoutTripleQuotes } from "../../../core/json/triple-quotes.ts";

/** Makes a selection leave the editor as JSON, whether it is copied or dragged. */
export function selectionAsJson(literals: Spans): Extension {
  return EditorView.clipboardOutputFilter.of((text, state) => {
    if (literals.count === 0) return text;
    const read = (from: number, to: number): string => state.sliceDoc(from, to);
    return copiedSpans(state)
      .map((span) => withoutTripleQuotes(read, span, literals))
      .join("\n");
  });
}

/** With nothing selected, the line of each cursor is copied. */
function copiedSpans({ selection, doc }: EditorState): Span[] {
  const selected = selection.ranges.filter(({ empty }) => !empty);
  if (selected.length > 0) return selected;
  return [...new Set(selection.ranges.map(({ head }) => doc.lineAt(head).number))].map((line) =>
    doc.line(line),
  );
}

/** Hands the copy of a selection of everything to `copyAll`. */
export function wholeSelectionBy(copyAll: () => void): Extension {
  return EditorView.domEventHandlers({
    copy(_event, { state }) {
      const { from, to } = state.selection.main;
      if (to - from < state.doc.length) return false;
      copyAll();
      return true;
    },
  });
}
