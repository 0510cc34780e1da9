import { distance } from "fastest-levenshtein";

export const methods: readonly string[] = ["GET", "POST", "PUT", "DELETE", "HEAD", "PATCH", "OPTIONS"];

const sorted = (word: string): string => [...word].sort().join("");

/** The method that a line such as `GTE books` was meant to start with. */
export function intendedMethod(line: string): string | undefined {
  const word = /^[A-Z]{3,8}(?=[ \t]+\S)/.exec(line)?.[0];
  if (word === undefined || methods.includes(word)) return undefined;
  return methods.find((method) => distance(method, word) === 1 || sorted(method) === sorted(word));
}
