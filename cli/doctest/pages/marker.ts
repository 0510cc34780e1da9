import { distance } from "fastest-levenshtein";

const NAMES = ["TEST", "TESTRESPONSE", "TESTSETUP", "TEARDOWN", "CONSOLE", "NOTCONSOLE"] as const;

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
  const [, word = "", rest = ""] = /^\/*\s*([a-z]+(?:[ _-]?[A-Z]{2,})?)(.*)$/is.exec(comment) ?? [];
  const name = nearestName(word.toUpperCase().replace(/[ _-]/, ""));
  if (!name) return undefined;
  const isShouted = word === word.toUpperCase();
  const hasBrackets = /^\s*\[/.test(rest);
  if (!hasBrackets && !(followsBlock && (isShouted || rest === ""))) return undefined;
  const takesModifiers = name === "TEST" || name === "TESTRESPONSE";
  const form = takesModifiers && rest !== "" ? `${name}[…]` : name;
  return `"${word}${rest.slice(0, 40)}" is not a marker and is ignored. Write ${form}, with nothing after it.`;
}

function nearestName(word: string): MarkerName | undefined {
  const [nearest] = NAMES.map((name) => ({ name, edits: distance(word, name) }))
    .filter(({ name, edits }) => edits <= Math.floor(name.length / 3))
    .sort((first, second) => first.edits - second.edits);
  return nearest?.name;
}
