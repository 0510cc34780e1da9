/** Text that can be read in pieces. A string is one, and so is an editor's document through `toSource`. */
export interface Source {
  readonly length: number;
  slice(from: number, to: number): string;
}

export interface Range {
  from: number;
  to: number;
}

/** Replaces a range of a text. */
export interface Edit extends Range {
  insert: string;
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
    const line = Math.max(
      1,
      bisect(starts.length, (index) => (starts[index] ?? 0) <= position),
    );
    const start = starts[line - 1] ?? 0;
    const next = starts[line];
    const end = next === undefined ? text.length : next - (text.startsWith("\r\n", next - 2) ? 2 : 1);
    const lineText = text.slice(start, end);
    return { line, column: Math.max(0, position - start) + 1, lineText };
  };
}

/** The one replacement that turns `before` into `after` and leaves their common start and end alone. */
export function findSmallestChange(before: string, after: string): Edit {
  const shorter = Math.min(before.length, after.length);
  const start = countSharedPrefix(before, after);
  let end = 0;
  while (end < shorter - start && before.at(-1 - end) === after.at(-1 - end)) end += 1;
  return { from: start, to: before.length - end, insert: after.slice(start, after.length - end) };
}

export function countSharedPrefix(one: string, other: string): number {
  let length = 0;
  while (length < one.length && one[length] === other[length]) length++;
  return length;
}

/** The first index below `length` that is not `isBefore`, or `length`. All that are must come first. */
export function bisect(length: number, isBefore: (index: number) => boolean): number {
  let low = 0;
  for (let high = length; low < high; ) {
    const middle = (low + high) >>> 1;
    if (isBefore(middle)) low = middle + 1;
    else high = middle;
  }
  return low;
}
