import { isolateHistory } from "@codemirror/commands";
import { EditorSelection, type EditorState } from "@codemirror/state";
import type { EditorView } from "@codemirror/view";
import type { SyntaxNode } from "@lezer/common";
import { isError } from "../../core/language/diagnostic.ts";
import { formatRequest, TOO_LONG_TO_INDENT } from "../../core/language/format.ts";
import { type Edit, findSmallestChange } from "../../core/language/source.ts";
import { toWire } from "../../core/language/wire.ts";
import { editorEnvironment } from "./environment.ts";
import { readWireContext } from "./knowledge.ts";
import { parseWholeTree, toSource } from "./language.ts";
import { findChosenRequests } from "./requests.ts";

const BLANK = /[\s\u200b-\u200f\u2060]/;

/** The offset in the formatted text that corresponds to `offset` in the text as typed. */
function mapOffset(typed: string, formatted: string, offset: number): number {
  let written = 0;
  for (let read = 0; read < offset && written < formatted.length; ) {
    const isKept = typed[read] === formatted[written];
    const isDropped = !isKept && BLANK.test(typed.charAt(read));
    const isAdded = !isKept && !isDropped && BLANK.test(formatted.charAt(written));
    if (!isAdded) read += 1;
    if (!isDropped) written += 1;
  }
  // If spaces were added at the cursor, it stays with the word or string that it touches.
  if (/[^\s,\]}]/.test(typed.charAt(offset))) while (BLANK.test(formatted.charAt(written))) written += 1;
  return written;
}

function mapPosition(state: EditorState, position: number, edits: Edit[]): number {
  let growth = 0;
  for (const { from, to, insert } of edits) {
    if (position < from) break;
    if (position < to) return from + growth + mapOffset(state.sliceDoc(from, to), insert, position - from);
    growth += insert.length - (to - from);
  }
  return position + growth;
}

/** Leaves the unchanged start and end of a request alone, with their folds. */
function trimEdit(state: EditorState, edit: Edit): Edit {
  const { from, to, insert } = findSmallestChange(state.sliceDoc(edit.from, edit.to), edit.insert);
  return { from: edit.from + from, to: edit.from + to, insert };
}

function explainRefusal(state: EditorState, first: SyntaxNode, count: number): void {
  const { notify } = state.facet(editorEnvironment);
  const source = toSource(state.doc);
  const diagnostic = toWire(source, first, readWireContext(state)).diagnostics.find(isError);
  const line = state.doc.lineAt(diagnostic?.from ?? first.from).number;
  if (!diagnostic) {
    notify({ kind: "info", message: `Line ${line}: ${TOO_LONG_TO_INDENT}` });
    return;
  }
  const subject = count === 1 ? "A request with an error was" : `${count} requests with errors were`;
  notify({ kind: "info", message: `${subject} not indented. Line ${line}: ${diagnostic.message}` });
}

/** Formats the request at the cursor, or the selected ones, as one step to undo. */
export function autoIndent(view: EditorView): void {
  const { state } = view;
  const { notify } = state.facet(editorEnvironment);
  const context = readWireContext(state);
  const requests = findChosenRequests(state, parseWholeTree(state));
  if (requests.length === 0) notify({ kind: "info", message: "Put the cursor in a request to indent it." });

  const refused: SyntaxNode[] = [];
  const edits = requests.flatMap((request) => {
    const edit = formatRequest(toSource(state.doc), request, context);
    if (!edit) refused.push(request);
    return edit ?? [];
  });
  const changes = state.changes(edits.map((edit) => trimEdit(state, edit)));
  if (!changes.empty) {
    const ranges = state.selection.ranges.map(({ anchor, head }) =>
      EditorSelection.range(mapPosition(state, anchor, edits), mapPosition(state, head, edits)),
    );
    view.dispatch({
      changes,
      selection: EditorSelection.create(ranges, state.selection.mainIndex),
      annotations: isolateHistory.of("full"),
      scrollIntoView: true,
    });
  }

  const [first] = refused;
  // The requests above it may have grown, and the notice names a line.
  const request =
    first && parseWholeTree(view.state).topNode.childAfter(mapPosition(state, first.from, edits));
  if (request) explainRefusal(view.state, request, refused.length);
}
