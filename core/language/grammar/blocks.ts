import { Char } from "./characters.ts";
import { headerName, takeHeaderLine, takeRequestLine } from "./head.ts";
import { isOpener, startsVariable, takeDocument } from "./json.ts";
import { intendedMethod } from "./methods.ts";
import { nodeIds } from "./nodes.ts";
import { type Runs, runLength, type Sequence } from "./runs.ts";
import type { Scanner } from "./scanner.ts";
import { takeString } from "./strings.ts";

const strayWord = /[^\s"]+|./sy;

/**
 * Moves past stray text and returns its end. Strings and comments are stepped over, so that a request line
 * inside one never comes to life.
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
 * doubt it belongs to that request and spoils it: `POST books/_delete_by_query` must not go without its query.
 */
function standsApart(scanner: Scanner, hasBody: boolean): boolean {
  const { position, text } = scanner;
  if (scanner.breaksBefore(position) < (hasBody ? 1 : 2)) return false;
  if (intendedMethod(text.slice(position, scanner.lineEnd(position)))) return true;
  if (scanner.match(/[\p{L}`~*=<>-]|\/\*/uy) < 0 || scanner.match(headerName) >= 0) return false;
  return !/[{}[\]]|"\s*:/.test(text.slice(position, scanner.nextRequest(position)));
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
  let allowsHeaders = true;
  let hasBody = false;
  let hasStray = false;
  for (;;) {
    scanner.position = scanner.afterSpace(scanner.position);
    const { position } = scanner;
    if (scanner.atEnd || scanner.methodEnd(position) >= 0) break;
    allowsHeaders &&= !hasBody && scanner.breaksBefore(position) < 2;
    if (isOpener(scanner.code) || startsVariable(scanner)) {
      if (position - from > runLength) runs.take(documents(scanner, runs, shallow));
      else takeDocument(scanner, runs, shallow);
      hasBody = true;
    } else if (scanner.startsComment(position) && scanner.commentEnd(position) >= 0) {
      const isTrailing = keptNodes === scanner.nodes.length && scanner.breaksBefore(position) === 0;
      scanner.takeComment();
      if (!isTrailing) continue;
    } else if (!(allowsHeaders && takeHeaderLine(scanner))) {
      // Asked once a request, since the question reads on to the next request line.
      if (!hasStray && standsApart(scanner, hasBody)) break;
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
