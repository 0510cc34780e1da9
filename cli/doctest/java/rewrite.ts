import type { Rewrite, Substitution } from "../model.ts";
import { compileJavaPattern, withTimeLimit } from "./pattern.ts";

/** A piece of a replacement: literal text, or what a group matched. */
type Piece = (match: RegExpExecArray) => string | undefined;

const MOST_GROUP_DIGITS = 9;

/** Replaces each `{attribute}`, then applies the rewrites in order. Throws on a bad pattern. */
export function rewrite(
  text: string,
  rewrites: readonly Rewrite[],
  attributes: Readonly<Record<string, string>>,
): string {
  let result = text.replace(/\{([^{}\s]+)\}/g, (written, name: string) =>
    Object.hasOwn(attributes, name) ? (attributes[name] ?? written) : written,
  );
  for (const step of rewrites) {
    result = step === "non_json" ? toPattern(result) : compileSubstitution(step)(result);
  }
  return result;
}

/** Throws if the pattern cannot be translated, or lacks a group that the replacement uses. */
export function compileSubstitution(substitution: Substitution): (text: string) => string {
  const single = compileJavaPattern(substitution.pattern);
  const pattern = new RegExp(single, `${single.flags}g`);
  const pieces = parseReplacement(substitution.replacement, pattern);
  return (text) => {
    let result = "";
    let end = 0;
    for (const match of withTimeLimit(() => [...text.matchAll(pattern)])) {
      result += text.slice(end, match.index) + pieces.map((piece) => piece(match)).join("");
      end = match.index + match[0].length;
    }
    return result + text.slice(end);
  };
}

function parseReplacement(replacement: string, pattern: RegExp): Piece[] {
  const emptyMatch = new RegExp(`|${pattern.source}`).exec("");
  const groupCount = (emptyMatch?.length ?? 1) - 1;
  const names = Object.keys(emptyMatch?.groups ?? {});
  const tokens = replacement.match(/\\.|\$\d+|\$\{\w+\}|./gs) ?? [];
  return tokens.map((token): Piece => {
    if (token === "\\n") return () => "\n";
    if (/^\\./s.test(token)) return () => token.slice(1);
    if (/^\$\d/.test(token)) return readGroupNumber(token.slice(1), groupCount);
    const name = token.slice(2, -1);
    return names.includes(name) ? (match) => match.groups?.[name] : () => token;
  });
}

/** Takes as many digits as still name a group; the rest are text. */
function readGroupNumber(digits: string, groupCount: number): Piece {
  for (let length = Math.min(digits.length, MOST_GROUP_DIGITS); length > 0; length--) {
    const group = Number(digits.slice(0, length));
    if (group <= groupCount) return (match) => (match[group] ?? "") + digits.slice(length);
  }
  throw new Error(`The pattern has no group ${digits[0]}. Write \\$ for a dollar sign.`);
}

/**
 * Makes a `/…/` pattern, to be matched with white space ignored. The spaces and line ends stay in
 * it because later substitutions may look for them, and `#` is kept from starting a comment.
 */
function toPattern(text: string): string {
  const pattern = text
    .replace(/\\.|#/gs, (token) => (token === "#" ? "\\#" : token))
    .replace(/\n$/, "\\s*")
    .replace(/ +/g, "$&\\s+")
    .replaceAll("\n", "\\s*\n ");
  return `/${pattern}/`;
}
