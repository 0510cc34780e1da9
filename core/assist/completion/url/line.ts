import { blanks } from "../../../language/grammar/characters.ts";
import type { Source } from "../../../language/source.ts";

/** How far a line is read each way. A Worker takes no longer URL. */
const REACH = 16_384;
const INDENTATION = new RegExp(`^[${blanks}]+`);

/** A line as the cursor divides it, without its indentation. */
export interface Line {
  from: number;
  isIndented: boolean;
  before: string;
  after: string;
}

/** Nothing if the line starts too far back to be a request line or a header. */
export function lineAround(source: Source, offset: number): Line | undefined {
  const above = source.slice(Math.max(0, offset - REACH), offset);
  const start = Math.max(above.lastIndexOf("\n"), above.lastIndexOf("\r")) + 1;
  if (start === 0 && offset > REACH) return undefined;
  const before = above.slice(start).replace(INDENTATION, "");
  const [after = ""] = source.slice(offset, Math.min(source.length, offset + REACH)).split(/[\r\n]/, 1);
  return { from: offset - before.length, isIndented: before.length < above.length - start, before, after };
}
