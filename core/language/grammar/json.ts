import { isJson, isNestedTooDeep, MAX_NESTING } from "../../json/tokens.ts";
import { Char, isBlank, isLineBreak } from "./lexicon.ts";
import { nodeIds } from "./nodes.ts";
import { type Runs, runLength, type Sequence } from "./runs.ts";
import type { Scanner } from "./scanner.ts";
import { takeString } from "./strings.ts";

/** `${name}`, with the name as its group. */
export const variableSyntax: string = '\\$\\{([^\\s{}"$]+)\\}';

const wholeReference = new RegExp(`^${variableSyntax}$`);

/** Whether `${name}` is read as a reference to this name. It is here so that the first script needs no variables.ts. */
export function isVariableName(name: string): boolean {
  return wholeReference.test(`\${${name}}`);
}

const variables = {
  console: new RegExp(variableSyntax, "y"),
  docs: /\$(?:\{[^\s{}"]+\}|[A-Za-z_][^\s{}[\],:"]*)/y,
};
const unfinishedVariable = /\$\{[^\s{}"$,]*\}?/y;
const number = /-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?/y;
const keyAndColon = /"(?:[^"\\\r\n]|\\.){0,256}"[ \t]*:/y;
const usualMemberStart = /["{[\d-]|true|false|null/y;
const wordEnds = new Set([...'{}[],:"'].map((character) => character.charCodeAt(0)));

/** `JSON.parse` builds the whole value, which would take too much memory for a longer line. */
const LONGEST_LINE = 1_000_000;

interface Nesting {
  /** The closing brackets that are due, innermost last. */
  closers: number[];
  /** Missing in a shallow parse, whose tree is never reused. */
  runs?: Runs;
}

function isCloser(code: number): boolean {
  return code === Char.closeBrace || code === Char.closeBracket;
}

export function isOpener(code: number): boolean {
  return code === Char.openBrace || code === Char.openBracket;
}

export function startsVariable(scanner: Scanner): boolean {
  return scanner.code === Char.dollar && scanner.match(variables[scanner.dialect]) >= 0;
}

function endsWord(scanner: Scanner, position: number): boolean {
  if (position >= scanner.text.length) return true;
  const code = scanner.text.charCodeAt(position);
  return wordEnds.has(code) || isBlank(code) || isLineBreak(code) || scanner.startsComment(position);
}

function wordEnd(scanner: Scanner, from: number = scanner.position): number {
  if (scanner.text.charCodeAt(from) === Char.dollar && scanner.match(unfinishedVariable, from) >= 0)
    return unfinishedVariable.lastIndex;
  let position = from + 1;
  while (!endsWord(scanner, position)) position++;
  return position;
}

/** Several words in a row are reported as one string without its quotes. */
function phraseEnd(scanner: Scanner): number {
  let end = wordEnd(scanner);
  while (!endsWord(scanner, scanner.afterBlanks(end))) end = wordEnd(scanner, scanner.afterBlanks(end));
  return end;
}

function takeWord(scanner: Scanner): void {
  const end = wordEnd(scanner);
  if (scanner.match(number) === end) {
    scanner.take(nodeIds.Number, end);
    return;
  }
  const word = scanner.text.slice(scanner.position, end);
  if (word === "true" || word === "false") scanner.take(nodeIds.Boolean, end);
  else if (word === "null") scanner.take(nodeIds.Null, end);
  else scanner.reject(nodeIds.InvalidValue, phraseEnd(scanner));
}

function takeVariable(scanner: Scanner, type: number): void {
  scanner.plain = false;
  scanner.take(type, scanner.match(variables[scanner.dialect]));
}

function takeKey(scanner: Scanner): void {
  if (takeString(scanner, true)) return;
  if (startsVariable(scanner)) {
    takeVariable(scanner, nodeIds.PropertyName);
    return;
  }
  const mark = scanner.nodes.length;
  const end = wordEnd(scanner);
  scanner.fail(nodeIds.UnquotedKey, scanner.position, end);
  scanner.take(nodeIds.PropertyName, end, mark);
}

/** Half-typed properties must not swallow the property on the next line. */
function valueFollows(scanner: Scanner, hasColon: boolean): boolean {
  if (!scanner.nextToken()) return false;
  const { code, position } = scanner;
  if (isCloser(code) || code === Char.comma || code === Char.colon) return false;
  if (position <= scanner.lastEnd + 1 && hasColon && !isLineBreak(scanner.text.charCodeAt(position - 1)))
    return true;
  if (scanner.match(keyAndColon) >= 0) return false;
  return hasColon || scanner.breaksBefore(position) === 0;
}

function takeProperty(scanner: Scanner, nesting: Nesting): void {
  const from = scanner.position;
  const mark = scanner.nodes.length;
  if (isOpener(scanner.code)) {
    scanner.fail(nodeIds.MissingKey, from);
    takeValue(scanner, nesting);
    return;
  }
  takeKey(scanner);
  const hasColon = scanner.nextToken() && scanner.code === Char.colon;
  if (hasColon) scanner.take(nodeIds[":"], scanner.position + 1);
  else scanner.fail(nodeIds.MissingColon);
  if (valueFollows(scanner, hasColon)) takeValue(scanner, nesting);
  else if (hasColon) scanner.fail(nodeIds.MissingValue);
  scanner.add(nodeIds.Property, from, scanner.lastEnd, mark);
}

function members(scanner: Scanner, nesting: Nesting, takeMember: typeof takeValue): Sequence {
  return {
    context: nesting.closers.join(),
    takeItem: () => takeMember(scanner, nesting),
    nextItem() {
      const comma = scanner.afterSpace(scanner.position);
      if (scanner.text.charCodeAt(comma) !== Char.comma) return -1;
      const start = scanner.afterSpace(comma + 1);
      return scanner.match(usualMemberStart, start) < 0 ? -1 : start;
    },
  };
}

/** Takes the members up to the closing bracket. False if that bracket is missing. */
function takeMembers(scanner: Scanner, nesting: Nesting, closer: number): boolean {
  const runsFrom = scanner.position + runLength;
  const takeMember = closer === Char.closeBrace ? takeProperty : takeValue;
  let previous: "nothing" | "member" | "comma" = "nothing";
  while (scanner.nextToken()) {
    const { code, position } = scanner;
    if (code === closer) {
      if (previous === "comma") scanner.fail(nodeIds.TrailingComma);
      return true;
    }
    if (isCloser(code) && nesting.closers.includes(code)) return false;
    if (code === Char.comma && previous === "member") {
      scanner.take(nodeIds[","], position + 1);
      previous = "comma";
    } else if (isCloser(code) || code === Char.comma || code === Char.colon) {
      scanner.reject(nodeIds.Unexpected, position + 1);
    } else {
      if (previous === "member") scanner.fail(nodeIds.MissingComma);
      if (nesting.runs && position > runsFrom) nesting.runs.take(members(scanner, nesting, takeMember));
      else takeMember(scanner, nesting);
      previous = "member";
    }
  }
  return false;
}

/** An unclosed bracket reaches to the next request line, so that a cursor below it is still inside it. */
function unclosedEnd(scanner: Scanner): number {
  if (scanner.methodEnd(scanner.position) < 0) return scanner.position;
  let end = scanner.position;
  while (!isLineBreak(scanner.text.charCodeAt(end))) end--;
  return Math.max(scanner.lastEnd, scanner.text.startsWith("\r\n", end - 1) ? end - 1 : end);
}

function takeContainer(scanner: Scanner, nesting: Nesting): void {
  const from = scanner.position;
  if (nesting.closers.length >= MAX_NESTING) {
    scanner.reject(nodeIds.TooDeep, scanner.beforeSpace(scanner.nextRequest(from)));
    return;
  }
  const mark = scanner.nodes.length;
  const isObject = scanner.code === Char.openBrace;
  const closer = isObject ? Char.closeBrace : Char.closeBracket;
  scanner.take(isObject ? nodeIds["{"] : nodeIds["["], from + 1);
  nesting.closers.push(closer);
  const isClosed = takeMembers(scanner, nesting, closer);
  nesting.closers.pop();
  if (isClosed) scanner.take(isObject ? nodeIds["}"] : nodeIds["]"], scanner.position + 1);
  else scanner.fail(nodeIds.UnclosedBracket, unclosedEnd(scanner));
  scanner.add(isObject ? nodeIds.Object : nodeIds.Array, from, scanner.lastEnd, mark);
}

function takeValue(scanner: Scanner, nesting: Nesting): void {
  if (isOpener(scanner.code)) takeContainer(scanner, nesting);
  else if (startsVariable(scanner)) takeVariable(scanner, nodeIds.Variable);
  else if (!takeString(scanner, false)) takeWord(scanner);
}

/**
 * Takes a line that is one document of strict JSON without variables, as nearly every line of a bulk body is.
 * `JSON.parse` checks such a line several times faster than the grammar does. Other lines go to the grammar.
 */
function takePlainLine(scanner: Scanner): boolean {
  const from = scanner.position;
  if (scanner.breaksBefore(from) === 0) return false;
  const to = scanner.beforeSpace(scanner.lineEnd(from));
  const line = scanner.text.slice(from, to);
  const isClosed = line.endsWith("}") || line.endsWith("]");
  if (!isClosed || line.length > LONGEST_LINE) return false;
  if (line.includes(scanner.dialect === "docs" ? "$" : "${")) return false;
  if (isNestedTooDeep(line) || !isJson(line)) return false;
  scanner.take(nodeIds.PlainDocument, to);
  return true;
}

/** Takes one document of a body. With `shallow`, a document of strict JSON becomes a single node. */
export function takeDocument(scanner: Scanner, runs: Runs, shallow: boolean): void {
  const from = scanner.position;
  const mark = scanner.nodes.length;
  scanner.plain = true;
  if (shallow && takePlainLine(scanner)) return;
  takeValue(scanner, { closers: [], runs: shallow ? undefined : runs });
  if (!shallow || !scanner.plain) return;
  scanner.nodes.length = mark;
  scanner.add(nodeIds.PlainDocument, from, scanner.position);
}
