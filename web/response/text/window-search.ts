/** A piece of a text, and the range in it where a match may start. */
export interface TextWindow {
  text: string;
  pattern: RegExp;
  from: number;
  to: number;
}

/** The start and the end of each match that is not empty, in turn. */
export function searchWindow({ text, pattern, from, to }: TextWindow): number[] {
  const edges: number[] = [];
  pattern.lastIndex = from;
  for (const { index, 0: found } of text.matchAll(pattern)) {
    if (index >= to) break;
    if (found !== "") edges.push(index, index + found.length);
  }
  return edges;
}
