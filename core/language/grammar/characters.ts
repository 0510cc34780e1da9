export const Char = {
  tab: 9,
  lineFeed: 10,
  carriageReturn: 13,
  space: 32,
  quote: 34,
  hash: 35,
  dollar: 36,
  star: 42,
  comma: 44,
  slash: 47,
  colon: 58,
  openBracket: 91,
  backslash: 92,
  closeBracket: 93,
  openBrace: 123,
  closeBrace: 125,
} as const;

/** Space within a line, with the no-break and zero-width kinds that pasted text brings. For a character class. */
export const blanks: string =
  " \\t\\v\\f\\u00a0\\u1680\\u2000-\\u200b\\u200e\\u200f\\u2028\\u2029\\u202f\\u205f\\u2060\\u3000\\ufeff";

// Joiners are space between tokens, but part of a word inside a URL.
const blank = new RegExp(`[${blanks}]|\\u200c|\\u200d`);

export function isBlank(code: number): boolean {
  if (code < 0xa0) return code === Char.space || code === Char.tab || code === 11 || code === 12;
  return code >= 0xa0 && blank.test(String.fromCharCode(code));
}

export function isLineBreak(code: number): boolean {
  return code === Char.lineFeed || code === Char.carriageReturn;
}
