import { Char, isLineBreak } from "./lexicon.ts";
import { nodeIds } from "./nodes.ts";
import type { Scanner } from "./scanner.ts";

const validEscape = /\\(?:["\\/bfnrt]|u[0-9a-fA-F]{4})/y;
/** From about this length on, a regular expression scans a string faster than a loop does. */
const LONG_STRING = 256;
const ordinaryCharacters = /[ !#%-[\]-\uffff]*/y;
const wronglyQuoted = /'[^'\r\n]*'?|[‘’‚][^‘’'\r\n]*[‘’']?|[“”„«][^“”»"\r\n]*[“”»"]?/y;

/** Adds the errors inside the string that starts here, and returns its end. */
function scanString(scanner: Scanner): number {
  const { text } = scanner;
  for (let position = scanner.position + 1; ; position++) {
    if (position - scanner.position > LONG_STRING) position = scanner.match(ordinaryCharacters, position);
    const code = text.charCodeAt(position);
    if (code === Char.quote) return position + 1;
    if (code === Char.backslash) {
      if (scanner.match(validEscape, position) >= 0) position++;
      else scanner.fail(nodeIds.InvalidEscape, position, position + 1);
    } else if (code === Char.dollar) {
      if (text.charCodeAt(position + 1) === Char.openBrace || scanner.dialect === "docs")
        scanner.plain = false;
    } else if (position >= text.length || isLineBreak(code)) {
      scanner.fail(nodeIds.UnclosedString, position);
      return position;
    } else if (code < Char.space) {
      scanner.fail(nodeIds.ControlCharacter, position, position + 1);
    }
  }
}

/** The end of the run of quotes that starts at `from`. Its last three close the string. */
function quotesEnd(text: string, from: number): number {
  let end = from;
  while (text.charCodeAt(end) === Char.quote) end++;
  return end;
}

/** Whether what follows the quotes at `close` can follow a string. */
function canEndString(scanner: Scanner, close: number): boolean {
  let next = scanner.afterSpace(quotesEnd(scanner.text, close));
  while (scanner.startsComment(next) && scanner.commentEnd(next) >= 0) {
    next = scanner.afterSpace(scanner.commentEnd(next));
  }
  scanner.touch(next);
  return /[,:}\]]/.test(scanner.text.charAt(next));
}

/** Whether the `"""` at `position` starts another string, going by the text around it and around the next `"""`. */
function opensAnotherString(scanner: Scanner, position: number): boolean {
  if (canEndString(scanner, position)) return false;
  if (":[,".includes(scanner.text.charAt(scanner.beforeSpace(position) - 1))) return true;
  const close = scanner.find('"""', position + 3);
  return close >= 0 && canEndString(scanner, close);
}

/**
 * A literal string may hold a line that looks like a request, such as `DELETE FROM …`. So it counts as
 * unclosed only if no `"""` follows, or the next one plainly opens a string of a later request.
 */
function scanTripleString(scanner: Scanner): number {
  const { text, position } = scanner;
  scanner.plain = false;
  const close = scanner.find('"""', position + 3);
  if (close >= 0 && (!opensAnotherString(scanner, close) || scanner.nextRequest(position) > close)) {
    return quotesEnd(text, close);
  }
  const limit = scanner.beforeSpace(scanner.nextRequest(position));
  scanner.fail(nodeIds.UnclosedString, limit);
  return limit;
}

/** Takes a quoted token, with the right quotes or not, as a key or a value. False if none starts here. */
export function takeString(scanner: Scanner, isKey: boolean): boolean {
  const mark = scanner.nodes.length;
  const type = isKey ? nodeIds.PropertyName : nodeIds.String;
  if (scanner.code === Char.quote) {
    const { text, position } = scanner;
    const isTriple =
      text.charCodeAt(position + 1) === Char.quote && text.charCodeAt(position + 2) === Char.quote;
    if (isTriple) scanner.take(isKey ? type : nodeIds.TripleString, scanTripleString(scanner), mark);
    else scanner.take(type, scanString(scanner), mark);
    return true;
  }
  const end = scanner.match(wronglyQuoted);
  if (end < 0) return false;
  scanner.fail(nodeIds.WrongQuotes, scanner.position, end);
  scanner.take(type, end, mark);
  return true;
}
