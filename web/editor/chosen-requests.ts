import type { EditorState } from "@codemirror/state";
import type { SyntaxNode, Tree } from "@lezer/common";
import { parse } from "../../core/language/parser.ts";
import { listRequests } from "../../core/language/requests.ts";
import type { Range } from "../../core/language/source.ts";

/**
 * The requests that sending would send, in order: those a selection overlaps, or the one at the cursor.
 * `within` limits a selection, for callers that must not do work in proportion to it.
 */
export function chosenRequests(state: EditorState, tree: Tree, within?: Range): SyntaxNode[] {
  const found = state.selection.ranges.flatMap((range) => {
    if (range.empty) return requestAtCursor(state, tree, range.head) ?? [];
    const from = Math.max(range.from, within?.from ?? 0);
    const to = Math.min(range.to, within?.to ?? range.to);
    // Whole lines are selected up to the start of the next one, which must not bring in its request.
    return listRequests(tree, from, to).filter((request) => request.from < to && request.to > from);
  });
  return found.filter((request, index) => request.from !== found[index - 1]?.from);
}

/** How many characters of a text are searched for its first request. */
const OPENING_LENGTH = 50_000;

/**
 * Where the cursor starts in a text: at its first request, so that this can be sent at once. The editor's own
 * tree would not do, because on a busy machine it is still empty when a tab opens.
 */
export function findFirstRequest(text: string): number {
  // The editor counts a line break as one character, however it is written.
  const opening = text.slice(0, OPENING_LENGTH).replace(/\r\n?/g, "\n");
  return listRequests(parse(opening))[0]?.from ?? 0;
}

const BLANK_LINES_REACH = 3;

/** A cursor on a blank line just under a request still means that request; one in a comment means none. */
function requestAtCursor(state: EditorState, tree: Tree, cursor: number): SyntaxNode | undefined {
  const cursorLine = state.doc.lineAt(cursor).number;
  for (let number = cursorLine; number >= Math.max(1, cursorLine - BLANK_LINES_REACH); number--) {
    const line = state.doc.line(number);
    const [request] = listRequests(tree, line.from, line.to);
    if (request || line.text.trim() !== "") return request;
  }
  return undefined;
}
