import { distance } from "fastest-levenshtein";
import type { Page } from "../model.ts";

/** A code block in any format, with the markers that follow it. */
export interface Block {
  /** The line of the opening delimiter. */
  line: number;
  language: string;
  lines: string[];
  markers: Marker[];
  isClosed: boolean;
}

/** Where a scanner adds what is wrong with a page. */
export type Diagnostics = Pick<Page, "warnings" | "errors">;

/** The text to test: without callouts and trailing spaces, and ending in a newline. */
export function readText(block: Block): string {
  const lines = block.lines.map((line) => line.replace(/<\d+>|\[\^\d+\]/g, "").trimEnd());
  return `${lines.join("\n")}\n`;
}

/**
 * Gives a comment that is a marker to the block it follows.
 * Returns whether it was meant as one, in which case more markers may follow.
 */
export function takeComment(page: Diagnostics, comment: string, line: number, block?: Block): boolean {
  const marker = parseMarker(comment, line);
  if (!marker) {
    const message = findMisspelling(comment, block !== undefined);
    if (message) page.warnings.push({ line, message });
    return message !== undefined;
  }
  if (block) {
    block.markers.push(marker);
  } else {
    const message = `${marker.name} follows no snippet. Put it directly under the end of a code block.`;
    page.errors.push({ line, message });
  }
  return true;
}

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

/** If a comment looks like a misspelt marker, says what to write. */
function findMisspelling(comment: string, followsBlock: boolean): string | undefined {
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
