import type { ChangeDesc, EditorState, Text } from "@codemirror/state";
import type { Result } from "./results.ts";
import { editsSince } from "./sent-places.ts";

/** How many lines away a request is looked for once it has been cut out or pasted over. */
const SEARCH_REACH = 300;

/** Where a place in a result's text is in the editor now. Undefined if the request is gone. */
export function currentPosition(state: EditorState, result: Result, offset = 0): number | undefined {
  const edits = state.field(editsSince);
  const origin = result.origin ?? recordedOrigin(edits, result);
  const changes = origin && edits.get(origin.document);
  if (!origin || !changes) return undefined;
  const firstLineEnd = origin.document.lineAt(origin.from).to;
  const start = changes.mapPos(origin.from, 1);
  if (start < changes.mapPos(firstLineEnd, -1) && !isReplaced(changes, origin.from, firstLineEnd)) {
    return changes.mapPos(origin.from + offset, 1);
  }
  const text = result.origin ? result.text : origin.document.sliceString(origin.from, firstLineEnd);
  const found =
    findNear(state.doc, text, state.doc.lineAt(start).number) ?? findNear(state.doc, text, result.line);
  return found === undefined ? undefined : found + offset;
}

function recordedOrigin(edits: ReadonlyMap<Text, ChangeDesc>, { line }: Result): Result["origin"] {
  const [document] = edits.keys();
  return document && line && line <= document.lines
    ? { document, from: document.line(line).from }
    : undefined;
}

function isReplaced(changes: ChangeDesc, from: number, to: number): boolean {
  let isCovered = false;
  changes.iterChangedRanges((changeFrom, changeTo) => {
    isCovered ||= changeFrom <= from && changeTo >= to;
  });
  return isCovered;
}

/** Undo, or cut and paste, brings a request back as new text. */
function findNear(document: Text, text: string, near = 1): number | undefined {
  const [firstLine = ""] = text.split("\n", 1);
  for (let step = 0; step <= 2 * SEARCH_REACH; step++) {
    const number = near + (step % 2 === 0 ? step / 2 : -(step + 1) / 2);
    if (number < 1 || number > document.lines) continue;
    const line = document.line(number);
    if (line.text.trim() !== firstLine.trim()) continue;
    const from = line.from + line.text.search(/\S|$/);
    if (document.sliceString(from, from + text.length) === text) return from;
  }
  return undefined;
}
