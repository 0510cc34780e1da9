import { isolateHistory } from "@codemirror/commands";
import { type ChangeSet, EditorSelection, type EditorState, type SelectionRange } from "@codemirror/state";
import type { EditorView } from "@codemirror/view";
import type { SyntaxNode } from "@lezer/common";
import { type Edit, formatRequest } from "../../core/language/format.ts";
import { isError } from "../../core/language/problem.ts";
import { syntaxErrors } from "../../core/language/syntax-errors.ts";
import { toWire } from "../../core/language/wire.ts";
import { notify } from "../state/notices.ts";
import { chosenRequests } from "./chosen-requests.ts";
import { sourceOf, wireContext } from "./source.ts";
import { wholeTree } from "./whole-tree.ts";

function blanksAt(text: string, position: number): string {
  const blanks = /\s*/y;
  blanks.lastIndex = position;
  return blanks.exec(text)?.[0] ?? "";
}

/** The same edit as changes to the blanks alone, so that cursors and folds stay with their tokens. */
function blankChanges(state: EditorState, { from, to, insert }: Edit): Edit[] {
  const before = state.sliceDoc(from, to);
  const changes: Edit[] = [];
  let read = 0;
  let written = 0;
  while (read < before.length || written < insert.length) {
    const old = blanksAt(before, read);
    const wanted = blanksAt(insert, written);
    if (old !== wanted) changes.push({ from: from + read, to: from + read + old.length, insert: wanted });
    read += old.length;
    written += wanted.length;
    if (before[read] !== insert[written]) return [{ from, to, insert }];
    read += 1;
    written += 1;
  }
  return changes;
}

/** Where blanks arrive at the cursor, it stays with the word or string that it touches. */
function moved(state: EditorState, range: SelectionRange, changes: ChangeSet): SelectionRange {
  if (!range.empty) return range.map(changes);
  const startsToken = /[^\s,\]}]/.test(state.sliceDoc(range.head, range.head + 1));
  return EditorSelection.cursor(changes.mapPos(range.head, startsToken ? 1 : -1));
}

function explainRefusal(state: EditorState, first: SyntaxNode, count: number): void {
  const source = sourceOf(state.doc);
  const problem =
    syntaxErrors(source, first)[0] ?? toWire(source, first, wireContext()).problems.find(isError);
  const line = state.doc.lineAt(problem?.from ?? first.from).number;
  const subject = count === 1 ? "A request with an error was" : `${count} requests with errors were`;
  notify({ kind: "info", message: `${subject} not indented. Line ${line}: ${problem?.message ?? ""}` });
}

/** Formats the request at the cursor, or the selected ones, as one step to undo. */
export function autoIndent(view: EditorView): boolean {
  const { state } = view;
  const requests = chosenRequests(state, wholeTree(state));
  if (requests.length === 0) notify({ kind: "info", message: "Put the cursor in a request to indent it." });

  const refused: SyntaxNode[] = [];
  const changes = state.changes(
    requests.flatMap((request) => {
      const edit = formatRequest(sourceOf(state.doc), request, wireContext());
      if (!edit) refused.push(request);
      return edit ? blankChanges(state, edit) : [];
    }),
  );
  if (!changes.empty) {
    const ranges = state.selection.ranges.map((range) => moved(state, range, changes));
    view.dispatch({
      changes,
      selection: EditorSelection.create(ranges, state.selection.mainIndex),
      annotations: isolateHistory.of("full"),
      scrollIntoView: true,
    });
  }

  const [first] = refused;
  // The requests above it may have grown, and the notice names a line.
  const now = first && wholeTree(view.state).topNode.childAfter(changes.mapPos(first.from, 1));
  if (now) explainRefusal(view.state, now, refused.length);
  return true;
}
