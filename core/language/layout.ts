import { isCloser, isOpener } from "../json/tokens.ts";

/** A token or comment of a request, as the formatter sees it. */
export interface Piece {
  text: string;
  /** The node's name. */
  name: string;
  /** Whether it was the first thing on its line. */
  startsLine: boolean;
}

const isComment = ({ name }: Piece): boolean => name.endsWith("Comment");

/** How many strings are gathered before they are joined. Millions of short ones take far more memory than their text. */
const PARTS_IN_A_CHUNK = 4096;

/** Gathers a formatted text, up to a length. */
export class Output {
  readonly #chunks: string[] = [];
  #parts: string[] = [];
  #room: number;

  constructor(maxLength: number) {
    this.#room = maxLength;
  }

  /** Whether more was written than there is room for. */
  get isOverfull(): boolean {
    return this.#room < 0;
  }

  write(text: string): void {
    this.#room -= text.length;
    if (this.isOverfull || this.#parts.push(text) < PARTS_IN_A_CHUNK) return;
    this.#chunks.push(this.#parts.join(""));
    this.#parts = [];
  }

  toString(): string {
    return [...this.#chunks, ...this.#parts].join("");
  }
}

/** Moves each comma and colon ahead of the comments before it. */
function* withPunctuationFirst(pieces: Iterable<Piece>): Generator<Piece> {
  const comments: Piece[] = [];
  for (const piece of pieces) {
    if (isComment(piece)) {
      comments.push(piece);
      continue;
    }
    if (comments.length > 0 && piece.name !== "," && piece.name !== ":") yield* comments.splice(0);
    yield piece;
  }
  yield* comments;
}

/** Writes a document on one line. It must hold no line comment. */
export function writeOnOneLine(pieces: Iterable<Piece>, output: Output): void {
  let previous: Piece | undefined;
  for (const piece of withPunctuationFirst(pieces)) {
    const isSpaced =
      previous && (isComment(piece) || isComment(previous) || previous.name === "," || previous.name === ":");
    output.write(isSpaced ? ` ${piece.text}` : piece.text);
    previous = piece;
  }
}

/** Writes a document with a member on each line. A comment stays beside, or above, what it stood beside or above. */
export function writeIndented(pieces: Iterable<Piece>, lineBreak: string, output: Output): void {
  const lineStarts: string[] = [];
  let depth = 0;
  let previous: Piece | undefined;
  let previousToken: string | undefined;
  let mustBreak = false;
  for (const piece of withPunctuationFirst(pieces)) {
    if (output.isOverfull) return;
    if (isCloser(piece.name)) depth--;
    let breaks = isOpener(previousToken) || previousToken === ",";
    if (isComment(piece)) breaks = piece.startsLine;
    else if (isCloser(piece.name)) breaks = !isOpener(previous?.name);
    breaks ||= mustBreak;

    const lineStart = lineStarts[depth] ?? lineBreak + "  ".repeat(depth);
    lineStarts[depth] = lineStart;
    if (breaks) output.write(lineStart);
    else if (isComment(piece) || previousToken === ":") output.write(" ");
    output.write(piece.text);

    mustBreak = piece.name === "LineComment" || (isComment(piece) && breaks);
    if (isOpener(piece.name)) depth++;
    if (!isComment(piece)) previousToken = piece.name;
    previous = piece;
  }
}
