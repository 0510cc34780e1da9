/** Many short texts as one, which passes between threads at once and gives the garbage collector nothing to visit. */
export interface PackedTexts {
  joined: string;
  ends: Uint32Array;
}

export function pack(texts: readonly string[]): PackedTexts {
  const ends = new Uint32Array(texts.length);
  let end = 0;
  for (const [position, text] of texts.entries()) {
    end += text.length;
    ends[position] = end;
  }
  return { joined: texts.join(""), ends };
}

export function textAt({ joined, ends }: PackedTexts, position: number): string {
  return joined.slice(ends[position - 1] ?? 0, ends[position]);
}

export function areSame(one: PackedTexts, other: PackedTexts): boolean {
  if (one.joined !== other.joined || one.ends.length !== other.ends.length) return false;
  return one.ends.every((end, position) => end === other.ends[position]);
}
