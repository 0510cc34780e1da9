import { isolateHistory } from "@codemirror/commands";
import type { EditorState, TransactionSpec } from "@codemirror/state";
import { type Insertion, type Piece, plainText } from "../../../core/assist/completion/option.ts";
import type { Range } from "../../../core/language/source.ts";
import { addStops } from "../tab-stops.ts";

function stopsIn(snippet: Piece[], start: number): Range[] {
  return snippet.flatMap((piece, index) => {
    if (typeof piece === "string") return [];
    const from = start + plainText(snippet.slice(0, index)).length;
    return { from, to: from + piece.stop.length };
  });
}

/** The snippet and its other edits as one step of the undo history, with the first stop selected. */
export function inserting(state: EditorState, { from, to, snippet, edits }: Insertion): TransactionSpec {
  const insert = plainText(snippet);
  const before = edits.filter((edit) => edit.to <= from && edit.from < to);
  const after = edits.filter((edit) => !before.includes(edit));
  const start = state.changes(before).mapPos(from, 1);
  const end = start + insert.length;
  const [first = { from: end, to: end }, ...others] = stopsIn(snippet, start);
  return {
    changes: [...before, { from, to, insert }, ...after],
    selection: { anchor: first.from, head: first.to },
    effects: addStops.of([first, ...others]),
    annotations: isolateHistory.of("full"),
    userEvent: "input.complete",
    scrollIntoView: true,
  };
}

/** Whether it leaves the cursor where something has yet to be chosen. */
export function leadsOn({ snippet }: Insertion): boolean {
  return snippet.some((piece) => typeof piece !== "string") || /[ /?&=]$/.test(plainText(snippet));
}
