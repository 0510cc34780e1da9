import { foldEffect } from "@codemirror/language";
import type { EditorState } from "@codemirror/state";
import type { EditorView } from "@codemirror/view";
import type { SyntaxNode, Tree } from "@lezer/common";
import { parse } from "../../core/language/parser.ts";
import { listBlocks, listRequests } from "../../core/language/requests.ts";
import type { Range } from "../../core/language/source.ts";
import { parseWholeTree } from "./language.ts";

/**
 * The requests that sending would send, in order: those a selection overlaps, or the one at the cursor.
 * Only the part of a selection that lies `within` is searched.
 */
export function findChosenRequests(state: EditorState, tree: Tree, within?: Range): SyntaxNode[] {
  return findChosenBlocks(state, tree, within).filter(({ name }) => name === "Request");
}

/** The chosen requests, and the selected text between them that has errors, such as a misspelt request. */
export function findChosenBlocks(state: EditorState, tree: Tree, within?: Range): SyntaxNode[] {
  const found = state.selection.ranges.flatMap((range) => {
    if (range.empty) return findRequestAtCursor(state, tree, range.head) ?? [];
    const from = Math.max(range.from, within?.from ?? 0);
    const to = Math.min(range.to, within?.to ?? range.to);
    // Whole lines are selected up to the start of the next one, which must not bring in its request.
    const blocks = listBlocks(tree, from, to).filter((block) => block.from < to && block.to > from);
    return blocks.filter(({ name, type }) => name === "Request" || type.isError);
  });
  return found.filter(({ from }, index) => from !== found[index - 1]?.from);
}

const MAX_BLANK_LINES = 3;

/** A cursor on a blank line just under a request still means that request; one in a comment means none. */
function findRequestAtCursor(state: EditorState, tree: Tree, cursor: number): SyntaxNode | undefined {
  const cursorLine = state.doc.lineAt(cursor).number;
  for (let number = cursorLine; number >= Math.max(1, cursorLine - MAX_BLANK_LINES); number--) {
    const line = state.doc.line(number);
    const [request] = listRequests(tree, line.from, line.to);
    if (request || line.text.trim() !== "") return request;
  }
  return undefined;
}

/** How many characters of a text are searched for its first request. */
const OPENING_LENGTH = 50_000;

/**
 * Where the cursor starts in a text: at its first request, so that this can be sent at once. It parses the text
 * itself, because on a busy machine the editor's tree is still empty when a tab opens.
 */
export function findFirstRequest(text: string): number {
  // The editor counts a line break as one character, however it is written.
  const opening = text.slice(0, OPENING_LENGTH).replace(/\r\n?/g, "\n");
  return listRequests(parse(opening))[0]?.from ?? 0;
}

function moveTo(view: EditorView, anchor: number): void {
  view.dispatch({ selection: { anchor }, scrollIntoView: true, userEvent: "select" });
}

/** Moves to the nearest start or end of a request before the cursor. */
export function toPreviousEdge(view: EditorView): boolean {
  const { head } = view.state.selection.main;
  let block = parseWholeTree(view.state).topNode.childBefore(head);
  while (block && block.name !== "Request") block = block.prevSibling;
  if (block) moveTo(view, block.to < head ? block.to : block.from);
  return true;
}

/** Moves to the nearest start or end of a request after the cursor. */
export function toNextEdge(view: EditorView): boolean {
  const { head } = view.state.selection.main;
  let block = parseWholeTree(view.state).topNode.childAfter(head);
  while (block && block.name !== "Request") block = block.nextSibling;
  if (block) moveTo(view, block.from > head ? block.from : block.to);
  return true;
}

/** Folds every request to its first line. CodeMirror's own `foldAll` stops where parsing has got to. */
export function foldRequests(view: EditorView): boolean {
  const { state } = view;
  const folds = listRequests(parseWholeTree(state))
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
