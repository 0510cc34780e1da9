import { isolateHistory } from "@codemirror/commands";
import type { EditorState, Text, TransactionSpec } from "@codemirror/state";
import type { EditorView } from "@codemirror/view";
import type { Tree } from "@lezer/common";
import { parse } from "../../../core/language/parser.ts";
import { findRequest, listBlocks, listRequests } from "../../../core/language/requests.ts";
import { parseWholeTree } from "../../editor/language.ts";

/** Puts a request into the editor as one step of undo. Returns false if it would merge with the text there. */
export function insertRequest(view: EditorView, request: string): boolean {
  const edit = planInsertion(view.state, request);
  if (!edit) return false;
  view.dispatch(edit, { scrollIntoView: true, annotations: isolateHistory.of("full") });
  view.focus();
  return true;
}

/**
 * Gives the edit that puts a request at the cursor, or under the request that the cursor is in, and moves the cursor
 * to it. Undefined if it would merge with the text there, as after a comment that is never closed.
 */
export function planInsertion(state: EditorState, request: string): TransactionSpec | undefined {
  const { doc } = state;
  const tree = parseWholeTree(state);
  const text = state.toText(request).toString();
  const line = doc.line(findLineToFollow(doc, tree, state.selection.main.to));
  const isFree = isBlank(doc, line.number);
  const from = isFree ? line.from : line.to;
  const gapAbove = isBlank(doc, line.number - 1) ? "" : "\n";
  const above = isFree ? gapAbove : "\n\n";
  const below = line.number < doc.lines && isBlank(doc, line.number + 1) ? "" : "\n";
  const start = from + above.length;
  const edit = { changes: { from, to: line.to, insert: above + text + below }, selection: { anchor: start } };

  const edited = parseWholeTree(state.update(edit).state);
  const alone = listRequests(parse(text, { shallow: true }));
  const standsAlone =
    listRequests(edited).length === listRequests(tree).length + alone.length &&
    alone.every((node) => {
      const placed = findRequest(edited, start + node.from);
      return placed?.from === start + node.from && placed.to === start + node.to;
    });
  return standsAlone ? edit : undefined;
}

/** Finds the cursor's line, or the last line of what stands on it. Comments stay with the request under them. */
function findLineToFollow(doc: Text, tree: Tree, cursor: number): number {
  const line = doc.lineAt(cursor);
  let block = listBlocks(tree, line.from, line.to).at(-1);
  if (!block) return line.number;
  for (let next = block.nextSibling; next && block.name !== "Request"; next = next.nextSibling) {
    if (doc.lineAt(next.from).number > doc.lineAt(block.to).number + 1) break;
    block = next;
  }
  return doc.lineAt(block.to).number;
}

function isBlank(doc: Text, number: number): boolean {
  return number < 1 || doc.line(number).text.trim() === "";
}
