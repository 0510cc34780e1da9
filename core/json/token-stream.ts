import { skipSpace, tokenEnd } from "./tokens.ts";

/** A token up to this length is always handed on whole. */
export const LONGEST_WHOLE_TOKEN = 1_000_000;

export interface TokenSink {
  /** A string, number, literal or punctuation mark, or the start of a very long one. */
  token(text: string): void;
  /** The next part of the token before. */
  more(text: string): void;
}

/** Where an unfinished token can be cut: before its last character, and never inside an escape. */
function findCut(token: string): number {
  const last = token.length - 1;
  let backslashes = 0;
  while (token[last - backslashes - 1] === "\\") backslashes++;
  return last - (backslashes % 2);
}

/** Finds the tokens of JSON text that comes in pieces, which may be cut anywhere. */
export class TokenStream {
  readonly #sink: TokenSink;
  /** The token that the last piece ended in. */
  #held = "";
  /** Whether its start was handed on already. `#held` then has one character in its place. */
  #isResumed = false;

  constructor(sink: TokenSink) {
    this.#sink = sink;
  }

  write(piece: string): void {
    const text = this.#held + piece;
    this.#held = "";
    for (let position = skipSpace(text, 0); position < text.length; ) {
      const end = tokenEnd(text, position);
      const token = text.slice(position, end);
      if (end === text.length) this.#hold(token);
      else this.#handOn(token);
      position = skipSpace(text, end);
    }
  }

  end(): void {
    if (this.#held !== "") this.#handOn(this.#held);
    this.#held = "";
  }

  #handOn(token: string): void {
    if (this.#isResumed) this.#sink.more(token.slice(1));
    else this.#sink.token(token);
    this.#isResumed = false;
  }

  #hold(token: string): void {
    if (!this.#isResumed && token.length <= LONGEST_WHOLE_TOKEN) {
      this.#held = token;
      return;
    }
    const cut = Math.max(1, findCut(token));
    this.#handOn(token.slice(0, cut));
    this.#held = (token[0] === '"' ? '"' : "0") + token.slice(cut);
    this.#isResumed = true;
  }
}
