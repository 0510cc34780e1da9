// The characters and the methods that the language is made of.
import { distance } from "fastest-levenshtein";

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

/** The contents of a character class for space within a line. Pasted text brings the no-break and zero-width kinds. */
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

export const methods: readonly string[] = ["GET", "POST", "PUT", "DELETE", "HEAD", "PATCH", "OPTIONS"];

const sortLetters = (word: string): string => [...word].sort().join("");

/** The method that a line such as `GTE books` was meant to start with. */
export function findIntendedMethod(line: string): string | undefined {
  const word = /^[A-Z]{3,8}(?=[ \t]+\S)/.exec(line)?.[0];
  if (word === undefined || methods.includes(word)) return undefined;
  return methods.find((method) => distance(method, word) === 1 || sortLetters(method) === sortLetters(word));
}

const commentedLine = new RegExp(`[\\r\\n][${blanks}#/*]*(${methods.join("|")})[${blanks}]+(\\S+)(.*)`, "gi");
const pathMark = /[/?]|^_|^\$\{|^\{\{/;
const afterUrl = /^\s*(?:$|[{[#]|\/[/*]|\*\/|HTTP\/)/;

/**
 * Whether a line of these comments, other than the first, is a request line. Prose such as `# delete old books`
 * is not. A request line has at least two of these signs: an upper-case method, a word that looks like a path,
 * and nothing after that word.
 */
export function holdsRequestLine(comments: string): boolean {
  for (const [, method = "", url = "", rest = ""] of comments.matchAll(commentedLine)) {
    const endsAtUrl = afterUrl.test(rest) || /\?\w+=/.test(url);
    const signs = [methods.includes(method), pathMark.test(url), endsAtUrl];
    if (signs.filter(Boolean).length >= 2) return true;
  }
  return false;
}
