import type { SyntaxNode } from "@lezer/common";
import { MAX_NESTING } from "../json/tokens.ts";
import { type Diagnostic, errorAt, excerpt, replacement } from "./diagnostic.ts";
import { bodyFileLine } from "./grammar/blocks.ts";
import { findIntendedMethod, methods } from "./grammar/lexicon.ts";
import type { ErrorName } from "./grammar/nodes.ts";
import { findSibling, type Walk, walkOver } from "./requests.ts";
import { type Range, type Source, sliceText } from "./source.ts";

/** Only this many errors of one request are reported, because later ones mostly follow from them. */
const MAX_ERRORS = 20;

export const BODY_IN_FILE: string =
  "A body cannot be read from a file. Put the file's content under the request line, in place of its name.";
export const ORPHAN_BODY: string =
  "This body stands under a request line that is commented out, so it may not belong to the request above. Comment it out too, or move that line away.";

const literals: Record<string, string> = { true: "true", false: "false", null: "null", none: "null" };

/** These errors swallow the rest of their line or request, so the errors after them are not real. */
const swallowing = new Set<string>(["UnclosedString", "UnclosedComment", "TooDeep"] satisfies ErrorName[]);

/** These errors are always reported, however close they are to another one. */
const independent = new Set<string>([
  "UnclosedBracket",
  "TrailingComma",
  "InvalidEscape",
  "ControlCharacter",
] satisfies ErrorName[]);

const findPreviousToken = (node: SyntaxNode): Range => findSibling(node, "prevSibling") ?? node;
const atEnd = ({ to }: Range): Range => ({ from: to, to });
const firstCharacters = ({ from }: Range, length: number): Range => ({ from, to: from + length });
const lastCharacter = ({ to }: Range): Range => ({ from: to - 1, to });

/** An error whose fix replaces the text that it underlines. */
function errorWithFix(range: Range, message: string, insert: string, label: string): Diagnostic {
  return errorAt(range, message, replacement(range, insert, label));
}

function describeStray(node: SyntaxNode, text: string): Diagnostic {
  const method = findIntendedMethod(text);
  if (method) {
    const word = firstCharacters(node, text.search(/\s/));
    const message = `${text.slice(0, word.to - word.from)} is not a method. Did you mean ${method}?`;
    return errorWithFix(word, message, method, `Change to ${method}`);
  }
  const fileLine = bodyFileLine.exec(text);
  if (fileLine) return errorAt({ from: node.from + fileLine.index, to: node.to }, BODY_IN_FILE);
  if (/^[}\],]/.test(text)) {
    const mark = firstCharacters(node, 1);
    const cause = text[0] === "," ? "Documents need no comma between them" : "The body is already closed";
    return errorWithFix(mark, `Unexpected ${text[0]}. ${cause}.`, "", "Remove it");
  }
  const advice = /^(["{[]|[\w.-]+\s*:)/.test(text)
    ? "A body is a JSON object or array under a request line, and headers stand directly under that line."
    : `Start a request with one of ${methods.join(", ")}, or a comment with #.`;
  return errorAt(node, `Stray text: ${excerpt(text)}. ${advice}`);
}

function describeInvalidValue(node: SyntaxNode, text: string): Diagnostic {
  const word = text.toLowerCase();
  const meant = Object.hasOwn(literals, word) ? literals[word] : undefined;
  const insert = meant ?? JSON.stringify(text);
  const kind = /^[-+.]?\d/.test(text) ? "number" : "value";
  const advice = meant ? `Write ${meant}.` : "A string needs double quotes.";
  const message = `${excerpt(text)} is not a JSON ${kind}. ${advice}`;
  return errorWithFix(node, message, insert, `Change to ${excerpt(insert)}`);
}

function describeWrongQuotes(node: SyntaxNode, text: string): Diagnostic {
  const kind = text.startsWith("'") ? "single" : "typographic";
  const content = text.slice(1).replace(/['"‘’“”»]$/, "");
  const insert = `"${content.replace(/\\.|"/g, (match) => (match === '"' ? '\\"' : match))}"`;
  const message = `JSON needs straight double quotes, not ${kind} quotes.`;
  return errorWithFix(node, message, insert, "Use double quotes");
}

function describeUnclosedString(node: SyntaxNode, source: Source): Diagnostic {
  const string = node.parent ?? node;
  const text = sliceText(source, string);
  if (text.startsWith('"""'))
    return errorAt(firstCharacters(string, 3), 'Unclosed string: the closing """ is missing.');
  if (/[“”]/.test(text))
    return errorAt(string, "Unclosed string: it needs a straight double quote, not a typographic quote.");
  return errorAt(string, 'Unclosed string: the closing quote is missing. For several lines, use """.');
}

function describeUnclosedBracket(node: SyntaxNode): Diagnostic {
  const container = node.parent ?? node;
  const [open, close] = container.name === "Object" ? "{}" : "[]";
  const fix = replacement(atEnd(findPreviousToken(node)), `${close}`, `Add ${close}`);
  return errorAt(firstCharacters(container, 1), `Unclosed bracket: this ${open} has no ${close}.`, fix);
}

function describe(node: SyntaxNode, source: Source): Diagnostic {
  const text = sliceText(source, node);
  const previous = findPreviousToken(node);
  switch (node.name as ErrorName) {
    case "MissingUrl": {
      const example = `${sliceText(source, previous)} /`;
      return errorAt(previous, `Missing URL. Write a path after the method, such as ${example}.`);
    }
    case "MissingComma": {
      const fix = replacement(atEnd(previous), ",", "Add a comma");
      return errorAt(lastCharacter(previous), "Missing comma after this value.", fix);
    }
    case "MissingColon":
      return errorAt(previous, "Missing colon and value after this key.");
    case "MissingKey":
      return errorAt(firstCharacters(node, 1), "Missing key before this value. Is a } missing above it?");
    case "MissingValue":
      return errorAt(previous, "Missing value after this colon.");
    case "TrailingComma": {
      const message = "Trailing comma: JSON allows none before a closing bracket.";
      return errorWithFix(previous, message, "", "Remove the comma");
    }
    case "Unexpected":
      return errorWithFix(node, `Unexpected ${text === "," ? "comma" : text}.`, "", "Remove it");
    case "UnquotedKey": {
      const message = `The key ${excerpt(text)} needs double quotes.`;
      return errorWithFix(node, message, JSON.stringify(text), "Add quotes");
    }
    case "InvalidValue":
      return describeInvalidValue(node, text);
    case "WrongQuotes":
      return describeWrongQuotes(node, text);
    case "InvalidEscape": {
      const message = 'Invalid escape. Write a backslash as \\\\, or use """ for a literal string.';
      return errorWithFix(node, message, "\\\\", "Double the backslash");
    }
    case "ControlCharacter": {
      const message = "A tab or other control character in a string must be escaped.";
      return errorWithFix(node, message, JSON.stringify(text).slice(1, -1), "Escape it");
    }
    case "UnclosedString":
      return describeUnclosedString(node, source);
    case "UnclosedBracket":
      return describeUnclosedBracket(node);
    case "UnclosedComment":
      return errorAt(firstCharacters(node, 2), "Unclosed comment: the closing */ is missing.");
    case "TooDeep":
      return errorAt(firstCharacters(node, 1), `The body is nested more than ${MAX_NESTING} levels deep.`);
    case "Stray":
      return describeStray(node, text);
    case "OrphanBody":
      return errorAt(firstCharacters(node, 1), ORPHAN_BODY);
  }
}

/** Whether an error only follows from the one before it: no new line or member starts between the two. */
function isKnockOnError(source: Source, error: SyntaxNode, lastErrorEnd: number): boolean {
  if (lastErrorEnd < 0 || independent.has(error.name)) return false;
  const between = source.slice(lastErrorEnd, Math.max(lastErrorEnd, error.from));
  if (/[\r\n]/.test(between)) return false;
  const isProse = error.name === "UnquotedKey" && error.parent?.nextSibling?.name === "MissingColon";
  return isProse || !between.includes(",");
}

/** The errors that the parser marked in a request, or in the text between requests, in order. */
export function findSyntaxErrors(
  source: Source,
  block: SyntaxNode,
  walk: Walk = walkOver(block),
): Diagnostic[] {
  const diagnostics: Diagnostic[] = [];
  let isDone = false;
  let lastErrorEnd = -1;
  walk((node) => {
    if (isDone || !node.type.isError) return !isDone;
    if (!isKnockOnError(source, node.node, lastErrorEnd)) diagnostics.push(describe(node.node, source));
    lastErrorEnd = node.to;
    isDone = swallowing.has(node.name) || diagnostics.length === MAX_ERRORS;
    return false;
  });
  return diagnostics;
}
