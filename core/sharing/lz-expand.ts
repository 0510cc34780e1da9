/**
 * A reader for lz-string's URI-safe format. The library's own cannot be bounded (a few kilobytes expand to
 * gigabytes) and returns partial or wrong text for some damaged input.
 *
 * The format is LZW over UTF-16 code units. Each code names a phrase seen before, announces a new character,
 * or ends the text, and is just wide enough for the number of phrases so far.
 */

const ALPHABET = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+-";
const BITS_PER_SYMBOL = 6;
const NEW_8_BIT_CHARACTER = 0;
const NEW_16_BIT_CHARACTER = 1;
const END = 2;

export type Expansion =
  { outcome: "complete"; text: string } | { outcome: "truncated" | "corrupt" | "oversized" };

interface Phrase {
  code: number;
  text: string;
  firstCharacter: number;
}

/** Stops as soon as the text would pass `limit` characters. */
export function expand(symbols: string, limit: number): Expansion {
  if (/[^A-Za-z0-9+-]/.test(symbols)) return { outcome: "corrupt" };
  const bits = new BitReader(symbols);
  const phrases = new Phrases();
  let text = "";
  let previous: Phrase | undefined;
  for (;;) {
    // The writer is one phrase ahead: it has already added the one that this code completes.
    const code = bits.read(countBits(previous ? phrases.nextCode : END));
    const isNew = code === NEW_8_BIT_CHARACTER || code === NEW_16_BIT_CHARACTER;
    const character = isNew ? bits.read(code === NEW_8_BIT_CHARACTER ? 8 : 16) : undefined;
    if (bits.isOverrun) return { outcome: "truncated" };
    if (code === END) return bits.hasOnlyPadding() ? { outcome: "complete", text } : { outcome: "corrupt" };
    const phrase = phrases.advance(previous, code, character);
    if (!phrase) return { outcome: "corrupt" };
    if (text.length + phrase.text.length > limit) return { outcome: "oversized" };
    text += phrase.text;
    previous = phrase;
  }
}

function countBits(code: number): number {
  return 32 - Math.clz32(code);
}

class Phrases {
  readonly #byCode = new Map<number, Phrase>();
  readonly #known = new Set<number>();
  nextCode = END + 1;

  /** The phrase that a code stands for, or undefined if no writer would have put that code here. */
  advance(previous: Phrase | undefined, code: number, character: number | undefined): Phrase | undefined {
    if (previous && character === undefined && code === this.nextCode)
      return this.#add(previous, previous.firstCharacter);
    const phrase = character === undefined ? this.#byCode.get(code) : this.#add(undefined, character);
    if (phrase && previous && !this.#add(previous, phrase.firstCharacter)) return undefined;
    return phrase;
  }

  /** The format has no checksum, but a writer never adds a phrase twice, and damage often does. */
  #add(prefix: Phrase | undefined, character: number): Phrase | undefined {
    const key = (prefix?.code ?? 0) * 0x10000 + character;
    const text = (prefix?.text ?? "") + String.fromCharCode(character);
    // lz-string keeps its phrases in a plain object, which forgets this one.
    if (this.#known.has(key) && text !== "__proto__") return undefined;
    const phrase = { code: this.nextCode++, text, firstCharacter: prefix?.firstCharacter ?? character };
    this.#known.add(key);
    this.#byCode.set(phrase.code, phrase);
    return phrase;
  }
}

class BitReader {
  readonly #symbols: string;
  #position = 0;

  constructor(symbols: string) {
    this.#symbols = symbols;
  }

  get isOverrun(): boolean {
    return this.#remaining < 0;
  }

  get #remaining(): number {
    return this.#symbols.length * BITS_PER_SYMBOL - this.#position;
  }

  /** Numbers are written lowest bit first, into symbols that fill highest bit first. */
  read(width: number): number {
    let value = 0;
    for (let bit = 0; bit < width; bit++, this.#position++) {
      const symbol = ALPHABET.indexOf(this.#symbols.charAt(Math.floor(this.#position / BITS_PER_SYMBOL)));
      const shift = BITS_PER_SYMBOL - 1 - (this.#position % BITS_PER_SYMBOL);
      value |= ((symbol >> shift) & 1) << bit;
    }
    return value;
  }

  hasOnlyPadding(): boolean {
    return this.#remaining <= BITS_PER_SYMBOL && this.read(this.#remaining) === 0;
  }
}
