import { distance } from "fastest-levenshtein";

const NAMES = ["TEST", "TESTRESPONSE", "TESTSETUP", "TEARDOWN", "CONSOLE", "NOTCONSOLE"] as const;

const LEADING_WORD = /^\/*\s*([A-Za-z]{1,20}(?:[ _-][A-Z]{2,20})?)(.*)$/s;

export type MarkerName = (typeof NAMES)[number];

export interface Marker {
  line: number;
  name: MarkerName;
  /** What stands between the brackets, if it has any. */
  modifiers: string;
}

/** Reads the trimmed text of a comment. */
export function parseMarker(comment: string, line: number): Marker | undefined {
  // AUTOSENSE is what the oldest manuals call CONSOLE.
  if (comment === "AUTOSENSE") return { line, name: "CONSOLE", modifiers: "" };
  const [, word = comment, modifiers = ""] = /^(TEST|TESTRESPONSE)\[(.*)\]$/s.exec(comment) ?? [];
  const name = NAMES.find((known) => known === word);
  return name && { line, name, modifiers };
}

/** Says what to write, if a comment that is no marker looks meant as one. */
export function misspelling(comment: string, followsBlock: boolean): string | undefined {
  const [, word = "", rest = ""] = LEADING_WORD.exec(comment) ?? [];
  const isUpperCase = word === word.toUpperCase();
  const hasBrackets = /^\s*\[/.test(rest);
  if (!hasBrackets && !(followsBlock && (isUpperCase || rest === ""))) return undefined;
  const letters = word.toUpperCase().replace(/[ _-]/, "");
  const name = NAMES.reduce((nearest, each) =>
    distance(letters, each) < distance(letters, nearest) ? each : nearest,
  );
  const allowedEdits = Math.max(name.length / 3, isUpperCase && hasBrackets ? 2 : 0);
  const isClose = distance(letters, name) <= allowedEdits || word.startsWith("TEST");
  if (!isClose) return undefined;
  const takesModifiers = name === "TEST" || name === "TESTRESPONSE";
  const form = takesModifiers && rest !== "" ? `${name}[…]` : name;
  return `"${word}${rest.slice(0, 40)}" is not a marker and is ignored. Write ${form}, with nothing after it.`;
}
