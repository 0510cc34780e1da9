import lzString from "lz-string";
import { decodeAscii } from "../text/url.ts";
import { formatCount } from "../text/wording.ts";
import { expand } from "./lz-expand.ts";

const PREFIX = "data:text/plain,";

/** The most characters that a self-contained link may hold once decoded. */
export const MAX_LINK_CHARACTERS = 4_000_000;

/** Firefox opens no longer address. */
export const MAX_ADDRESS_LENGTH = 1024 * 1024;

/** The URL prefixes that `load_from` may read on every deployment. `LOAD_FROM_ORIGINS` adds to them. */
export const DEFAULT_PREFIXES: readonly string[] = [
  "https://www.elastic.co/guide/",
  "https://www.elastic.co/docs/",
  "https://raw.githubusercontent.com/",
  "https://gist.githubusercontent.com/",
  "https://gist.github.com/",
  "https://api.github.com/",
];

const FAILURES = {
  oversized: `This link is too large: a link holds at most ${formatCount(MAX_LINK_CHARACTERS)} characters. Send a file instead.`,
  truncated: "This link is damaged: its end is missing. Copy the whole link, or ask for a short one.",
  corrupt: "This link is damaged: part of it was changed. Copy it again, or ask for a short one.",
};

/** The `load_from` value that holds this text. Throws if `decodeLink` would refuse it as too large. */
export function encodeLink(text: string): string {
  if (text.length > MAX_LINK_CHARACTERS) throw new Error(FAILURES.oversized);
  return PREFIX + lzString.compressToEncodedURIComponent(text);
}

/** The text in a `load_from` value: all of it, or an error that says why not. */
export function decodeLink(value: string): string {
  const plain = decodeAscii(value).trimStart();
  if (!plain.toLowerCase().startsWith(PREFIX)) {
    throw new Error(`This link is damaged: its load_from value does not start with "${PREFIX}".`);
  }
  // Query parsers turn "+" into a space. Mail wraps long lines, and a sentence leaves its punctuation behind.
  const symbols = plain
    .slice(PREFIX.length)
    .replaceAll(" ", "+")
    .replace(/[\r\n\t]|[.,;)\]>]{1,3}$/g, "");
  const result = expand(symbols, MAX_LINK_CHARACTERS);
  if (result.outcome !== "complete") throw new Error(FAILURES[result.outcome]);
  return result.text;
}

/** An address that opens the text at `base`. The text is in the hash, which no server receives or limits. */
export function createLink(base: string, text: string): string {
  return new URL(`#/console?load_from=${encodeLink(text)}`, base).href;
}
