import { headerName, takeHeaderLine, takeRequestLine } from "./head.ts";
import { isOpener, startsVariable, takeDocument } from "./json.ts";
import { Char, findIntendedMethod, holdsRequestLine } from "./lexicon.ts";
import { nodeIds } from "./nodes.ts";
import { type Runs, runLength, type Sequence } from "./runs.ts";
import type { Scanner } from "./scanner.ts";
import { takeString } from "./strings.ts";

const strayWord = /[^\s"]+|./sy;
const proseStart = /[\p{L}`~*=<>(-]|\/\*|\d+[.)][ \t]/uy;
/** Matches prose that starts like a header, such as `Note: the next call is slow`. */
const labelledSentence = /(?!Authorization)\p{Lu}\p{Ll}+:(?: \p{L}[\p{L}'’]*,?){3}/uy;

/** A line with which an .http file takes a body from another file: `< a.json`, `<@ a.json` or `<a.json`. */
export const bodyFileLine: RegExp = /^[^\S\r\n]*<(?:@|[^\S\r\n]+\S|[^\s<>!]+[^\S\r\n]*$)/m;

/** Text that starts with one of curl's options, or has a line that gives curl a body. */
const curlOption = /(?<![\s\S])--?[A-Za-z]|^[^\S\r\n]*(?:-[dT]|--(?:data|json|upload-file)|@[^\s=]+$)/m;

/**
 * Moves past stray text and returns its end. Strings and comments are stepped over, so that a request line
 * inside one is never read as a request.
 */
function skipStray(scanner: Scanner, stopsAtDocument: boolean): number {
  const { lastEnd, nodes } = scanner;
  const mark = nodes.length;
  let end = scanner.position;
  do {
    const opensLine = isOpener(scanner.code) && scanner.breaksBefore(scanner.position) > 0;
    if (stopsAtDocument && opensLine) break;
    if (scanner.code === Char.quote) takeString(scanner, false);
    else scanner.position = scanner.match(strayWord);
    end = scanner.position;
  } while (scanner.nextToken());
  scanner.touch(scanner.position);
  nodes.length = mark;
  scanner.lastEnd = lastEnd;
  return end;
}

function takeStray(scanner: Scanner, stopsAtDocument: boolean): void {
  const from = scanner.position;
  const end = skipStray(scanner, stopsAtDocument);
  scanner.position = from;
  scanner.reject(nodeIds.Stray, end);
}

/**
 * Whether the unreadable text that starts here is clearly no part of the request above it. If there is any
 * doubt it belongs to that request and makes it an error, so that `POST books/_delete_by_query` is never sent
 * without its query.
 */
function isSeparateText(scanner: Scanner): boolean {
  const { position, text } = scanner;
  if (scanner.breaksBefore(position) === 0) return false;
  if (findIntendedMethod(text.slice(position, scanner.lineEnd(position)))) return true;
  if (scanner.match(proseStart) < 0) return false;
  if (scanner.match(headerName) >= 0 && scanner.match(labelledSentence) < 0) return false;
  const rest = text.slice(position, scanner.nextRequest(position));
  return !/[{}[\]]|"\s*:/.test(rest) && !bodyFileLine.test(rest) && !curlOption.test(rest);
}

function documents(scanner: Scanner, runs: Runs, shallow: boolean): Sequence {
  return {
    context: "",
    takeItem: () => takeDocument(scanner, runs, shallow),
    nextItem() {
      const start = scanner.afterSpace(scanner.position);
      return isOpener(scanner.text.charCodeAt(start)) ? start : -1;
    },
  };
}

/** Comments under a request belong to the next one, unless more of this request follows them. */
function takeRequest(scanner: Scanner, runs: Runs, shallow: boolean): void {
  const from = scanner.position;
  takeRequestLine(scanner);
  let keptNodes = scanner.nodes.length;
  let keptEnd = scanner.lastEnd;
  // The head is the request line and what stands under it before a blank line or a body.
  let isInHead = true;
  let isUnderOtherRequest = false;
  let hasStray = false;
  for (;;) {
    scanner.position = scanner.afterSpace(scanner.position);
    const { position } = scanner;
    if (scanner.atEnd || scanner.methodEnd(position) >= 0) break;
    isInHead &&= scanner.breaksBefore(position) < 2;
    if (isOpener(scanner.code) || startsVariable(scanner)) {
      if (isUnderOtherRequest && scanner.dialect === "console") scanner.fail(nodeIds.OrphanBody, position);
      if (position - from > runLength) runs.take(documents(scanner, runs, shallow));
      else takeDocument(scanner, runs, shallow);
      isInHead = false;
      isUnderOtherRequest = false;
    } else if (scanner.startsComment(position) && scanner.commentEnd(position) >= 0) {
      const isTrailing = keptNodes === scanner.nodes.length && scanner.breaksBefore(position) === 0;
      scanner.takeComment();
      const comment = scanner.text.slice(scanner.beforeSpace(position), scanner.position);
      isUnderOtherRequest ||= !isInHead && holdsRequestLine(comment);
      if (!isTrailing) continue;
    } else if (!(isInHead && takeHeaderLine(scanner))) {
      // This is checked only once for a request, because it reads as far as the next request line.
      if (!hasStray && !isInHead && isSeparateText(scanner)) break;
      hasStray = true;
      if (scanner.startsComment(position)) scanner.takeComment();
      else takeStray(scanner, true);
    }
    keptNodes = scanner.nodes.length;
    keptEnd = scanner.lastEnd;
  }
  scanner.touch(scanner.position);
  scanner.nodes.length = keptNodes;
  scanner.position = keptEnd;
}

/**
 * Takes the request, comment or stray text that starts here. Returns its node type, and leaves its children in
 * `scanner.nodes` and the scanner at its end.
 */
export function takeBlock(scanner: Scanner, runs: Runs, shallow: boolean): number {
  scanner.nodes = [];
  if (scanner.methodEnd(scanner.position) >= 0) {
    takeRequest(scanner, runs, shallow);
    return nodeIds.Request;
  }
  if (scanner.startsComment(scanner.position)) scanner.takeComment();
  else takeStray(scanner, false);
  scanner.touch(scanner.position);
  const [type = nodeIds.Stray] = scanner.nodes.splice(0);
  return type;
}
