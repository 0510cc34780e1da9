/** Text that can be read in pieces. A string is one; an editor's document needs a two-line adapter. */
export interface Source {
  readonly length: number;
  slice(from: number, to: number): string;
}

export interface Range {
  from: number;
  to: number;
}

export function textOf(source: Source, range: Range): string {
  return source.slice(range.from, range.to);
}
