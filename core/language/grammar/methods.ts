import { distance } from "fastest-levenshtein";
import { blanks } from "./characters.ts";

export const methods: readonly string[] = ["GET", "POST", "PUT", "DELETE", "HEAD", "PATCH", "OPTIONS"];

const sorted = (word: string): string => [...word].sort().join("");

/** The method that a line such as `GTE books` was meant to start with. */
export function intendedMethod(line: string): string | undefined {
  const word = /^[A-Z]{3,8}(?=[ \t]+\S)/.exec(line)?.[0];
  if (word === undefined || methods.includes(word)) return undefined;
  return methods.find((method) => distance(method, word) === 1 || sorted(method) === sorted(word));
}

const commentedLine = new RegExp(`[\\r\\n][${blanks}#/*]*(${methods.join("|")})[${blanks}]+(\\S+)(.*)`, "gi");
const pathMark = /[/?]|^_|^\$\{|^\{\{/;
const afterUrl = /^\s*(?:$|[{[#]|\/[/*]|\*\/|HTTP\/)/;

/**
 * Whether a line of these comments, other than the first, is a request line. Prose such as `# delete old books`
 * is not: it takes two of an upper-case method, a word that looks like a path, and nothing after that word.
 */
export function holdsRequestLine(comments: string): boolean {
  for (const [, method = "", url = "", rest = ""] of comments.matchAll(commentedLine)) {
    const endsAtUrl = afterUrl.test(rest) || /\?\w+=/.test(url);
    const signs = [methods.includes(method), pathMark.test(url), endsAtUrl];
    if (signs.filter(Boolean).length >= 2) return true;
  }
  return false;
}
