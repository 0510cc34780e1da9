/** Text that can be read in pieces. A string is one, and so is an editor's document through `toSource`. */
export interface Source {
  readonly length: number;
  slice(from: number, to: number): string;
}

export interface Range {
  from: number;
  to: number;
}

export function sliceText(source: Source, range: Range): string {
  return source.slice(range.from, range.to);
}

export interface Location {
  /** From 1. */
  line: number;
  /** From 1, in UTF-16 units. A byte-order mark does not count. */
  column: number;
  lineText: string;
}

/** Turns positions in a text into lines and columns. It reads only as far as it is asked. */
export function createLineLocator(text: string): (position: number) => Location {
  const lineBreaks = /\r\n?|\n/g;
  const starts = [text.startsWith("\ufeff") ? 1 : 0];
  let isAllRead = false;
  return (position) => {
    while (!isAllRead && (starts.at(-1) ?? 0) <= position) {
      if (lineBreaks.test(text)) starts.push(lineBreaks.lastIndex);
      else isAllRead = true;
    }
    let low = 0;
    for (let high = starts.length - 1; low < high; ) {
      const middle = Math.ceil((low + high) / 2);
      if ((starts[middle] ?? 0) <= position) low = middle;
      else high = middle - 1;
    }
    const start = starts[low] ?? 0;
    const next = starts[low + 1];
    const end = next === undefined ? text.length : next - (text.startsWith("\r\n", next - 2) ? 2 : 1);
    const lineText = text.slice(start, end);
    return { line: low + 1, column: Math.max(0, position - start) + 1, lineText };
  };
}

/** The one replacement that turns `before` into `after` and leaves their common start and end alone. */
export function findSmallestChange(
  before: string,
  after: string,
): { from: number; to: number; insert: string } {
  const shorter = Math.min(before.length, after.length);
  let start = 0;
  while (start < shorter && before[start] === after[start]) start += 1;
  let end = 0;
  while (end < shorter - start && before.at(-1 - end) === after.at(-1 - end)) end += 1;
  return { from: start, to: before.length - end, insert: after.slice(start, after.length - end) };
}
