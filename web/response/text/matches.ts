import type { Text } from "@codemirror/state";
import { Spans } from "../../../core/json/spans.ts";
import { timeSlices } from "../../api/time-slices.ts";
import { searchWindow, type TextWindow } from "./window-search.ts";

const WINDOW = 131_072;
/** How far a window sees past its ends, and so the longest match of a regex that is sure to be found. */
const MARGIN = 10_000;

/** Every match, found window by window. CodeMirror's own search takes one task for a whole document. */
export async function findMatches(
  doc: Text,
  pattern: RegExp,
  signal?: AbortSignal,
  search: (piece: TextWindow) => number[] | Promise<number[]> = searchWindow,
): Promise<Spans> {
  const matches = new Spans();
  const pause = timeSlices(signal);
  for (let position = 0; position < doc.length; ) {
    await pause();
    const start = Math.max(0, position - MARGIN);
    const end = position + WINDOW;
    const text = doc.sliceString(start, Math.min(doc.length, end + MARGIN + pattern.source.length));
    const edges = await search({ text, pattern, from: position - start, to: end - start });
    for (let index = 0; index < edges.length; index += 2) {
      position = start + (edges[index + 1] ?? 0);
      matches.add(start + (edges[index] ?? 0), position);
    }
    position = Math.max(position, end);
  }
  return matches;
}
