import type { Snippet } from "../model.ts";

/** Beyond this many pairs of lines, aligning two texts would take noticeable time. */
const MOST_PAIRS = 4_000_000;

/**
 * The page's line for a line, counted from 0, of a snippet's rewritten text. Substitutions add, drop and change lines, so
 * the two texts are aligned. A line that a substitution added has none.
 */
export function pageLine(snippet: Snippet, rewritten: string, wanted: number): number | undefined {
  const index =
    rewritten === snippet.text ? wanted : align(linesOf(snippet.text), linesOf(rewritten))[wanted];
  return index === undefined ? undefined : snippet.textLine + index;
}

export function linesAbove(text: string, position: number): number {
  return linesOf(text.slice(0, position)).length - 1;
}

const linesOf = (text: string): string[] => text.split(/\r\n?|\n/).map((line) => line.trim());

/** Equal lines are the best pair, then lines with one key, then any two. */
function likeness(written = "", rewritten = ""): number {
  if (written === rewritten) return 6;
  const key = written.slice(0, written.indexOf(":") + 1);
  return key !== "" && rewritten.startsWith(key) ? 5 : 1;
}

/** For each rewritten line, the index of the written line that it comes from. */
function align(written: string[], rewritten: string[]): (number | undefined)[] {
  const width = rewritten.length + 1;
  if (written.length * width > MOST_PAIRS) {
    // `non_json` and most substitutions keep every line in its place.
    const hasSameLines = written.findLastIndex(Boolean) === rewritten.findLastIndex(Boolean);
    return hasSameLines ? [...written.keys()] : [];
  }
  const scores = new Uint32Array((written.length + 1) * width);
  const score = (row: number, column: number): number => scores[row * width + column] ?? 0;
  const paired = (row: number, column: number): number =>
    score(row + 1, column + 1) + likeness(written[row], rewritten[column]);
  for (let row = written.length - 1; row >= 0; row--) {
    for (let column = rewritten.length - 1; column >= 0; column--) {
      scores[row * width + column] = Math.max(
        paired(row, column),
        score(row + 1, column),
        score(row, column + 1),
      );
    }
  }
  const origins: (number | undefined)[] = [];
  for (let row = 0; row < written.length && origins.length < rewritten.length; ) {
    const best = score(row, origins.length);
    if (best === paired(row, origins.length)) origins.push(row++);
    else if (best === score(row + 1, origins.length)) row++;
    else origins.push(undefined);
  }
  return origins;
}
