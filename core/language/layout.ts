/** A token or comment of a request, as the formatter sees it. */
export interface Piece {
  text: string;
  /** The node's name. */
  name: string;
  /** Whether it was the first thing on its line. */
  startsLine: boolean;
}

const isComment = ({ name }: Piece): boolean => name.endsWith("Comment");
const isOpener = (name: string | undefined): boolean => name === "{" || name === "[";
const isCloser = (name: string): boolean => name === "}" || name === "]";

/** Moves each comma and colon ahead of the comments before it. */
function withPunctuationFirst(pieces: Piece[]): Piece[] {
  const result: Piece[] = [];
  for (const piece of pieces) {
    const isPunctuation = piece.name === "," || piece.name === ":";
    const index = isPunctuation ? result.findLastIndex((earlier) => !isComment(earlier)) + 1 : result.length;
    result.splice(index, 0, piece);
  }
  return result;
}

/** A document on one line. A line comment inside it makes that impossible. */
export function onOneLine(pieces: Piece[]): string | undefined {
  if (pieces.some(({ name }) => name === "LineComment")) return undefined;
  return withPunctuationFirst(pieces)
    .map((piece, index, all) => {
      const previous = all[index - 1];
      if (!previous) return piece.text;
      const isSpaced =
        isComment(piece) || isComment(previous) || previous.name === "," || previous.name === ":";
      return isSpaced ? ` ${piece.text}` : piece.text;
    })
    .join("");
}

/** A document with a member on each line. A comment stays beside, or above, what it stood beside or above. */
export function indented(pieces: Piece[], lineBreak: string): string {
  const output: string[] = [];
  let depth = 0;
  let previous: Piece | undefined;
  let previousToken: string | undefined;
  let mustBreak = false;
  for (const piece of withPunctuationFirst(pieces)) {
    if (isCloser(piece.name)) depth--;
    let breaks = isOpener(previousToken) || previousToken === ",";
    if (isComment(piece)) breaks = piece.startsLine;
    else if (isCloser(piece.name)) breaks = !isOpener(previous?.name);
    breaks ||= mustBreak;

    if (breaks) output.push(lineBreak, "  ".repeat(depth));
    else if (isComment(piece) || previousToken === ":") output.push(" ");
    output.push(piece.text);

    mustBreak = piece.name === "LineComment" || (isComment(piece) && breaks);
    if (isOpener(piece.name)) depth++;
    if (!isComment(piece)) previousToken = piece.name;
    previous = piece;
  }
  return output.join("");
}
