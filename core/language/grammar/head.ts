import { isOpener } from "./json.ts";
import { blanks, Char, isBlank } from "./lexicon.ts";
import { nodeIds } from "./nodes.ts";
import type { Scanner } from "./scanner.ts";

export const headerName: RegExp = /[A-Za-z][\w.-]*(?=[ \t]*:(?!\/\/))/y;

/** Ends a request line that was copied from an .http file or a trace. It is no part of the URL. */
const httpVersion = /\sHTTP\/\d(?:\.\d)?(?: \(Prior Knowledge\))?$/i;

export function removeHttpVersion(url: string): string {
  const versionFrom = url.search(httpVersion);
  return versionFrom < 0 ? url : url.slice(0, versionFrom).trimEnd();
}

const commentForUrl = /#|\/\/(?![\w*%<])/y;
const luceneRange = /[[{][^\s[\]{}]+ TO [^\s[\]{}]+[\]}]/y;
const objectStart = new RegExp(`\\{(?:[${blanks}]|\\u200c|\\u200d)*(?:["'“}\\r\\n#]|/[/*]|$)`, "y");

type UrlPart = "path" | "name" | "value" | "json";

/** Whether the bracket at `position`, in the given part of a URL, opens the body. */
function startsBody(scanner: Scanner, position: number, part: UrlPart): boolean {
  const before = scanner.text.charAt(position - 1);
  if (part === "json") return false;
  if (isBlank(before.charCodeAt(0))) return part === "path" || scanner.match(luceneRange, position) < 0;
  if (scanner.match(objectStart, position) < 0 || before === "$" || before === "%") return false;
  // `?source={"size":1}` keeps its JSON; `?pretty{"size":1}` does not.
  return part !== "value" || scanner.afterBlanks(position + 1) === scanner.lineEnd(position);
}

function takeUrl(scanner: Scanner): void {
  const { text, position: from } = scanner;
  const lineEnd = scanner.lineEnd(from);
  let part: UrlPart = "path";
  let queryFrom = -1;
  let end = from;
  for (; end < lineEnd; end++) {
    const character = text[end];
    if (end > from && isBlank(text.charCodeAt(end - 1)) && scanner.startsComment(end)) break;
    if (end > from && isOpener(text.charCodeAt(end)) && startsBody(scanner, end, part)) break;
    if (part === "path" && character === "?") queryFrom = end;
    if (character === (part === "path" ? "?" : "&")) part = "name";
    else if (part === "name" && character === "=") part = "value";
    else if (part === "value" && text[end - 1] === "=" && scanner.match(objectStart, end) >= 0) part = "json";
  }
  end = scanner.beforeSpace(end);
  const mark = scanner.nodes.length;
  const targetEnd = from + removeHttpVersion(text.slice(from, end)).length;
  scanner.add(nodeIds.Path, from, queryFrom < 0 ? targetEnd : queryFrom);
  if (queryFrom >= 0) scanner.add(nodeIds.Query, queryFrom, targetEnd);
  scanner.take(nodeIds.Url, end, mark);
}

function takeHeader(scanner: Scanner): void {
  const { text, position: from } = scanner;
  const mark = scanner.nodes.length;
  scanner.take(nodeIds.HeaderName, scanner.match(headerName));
  const afterColon = text.indexOf(":", scanner.position) + 1;
  const lineEnd = scanner.lineEnd(afterColon);
  let end = afterColon;
  while (end < lineEnd && !(isBlank(text.charCodeAt(end - 1)) && scanner.startsComment(end))) end++;
  end = scanner.beforeSpace(end);
  if (end > afterColon) scanner.add(nodeIds.HeaderValue, scanner.afterBlanks(afterColon), end);
  scanner.add(nodeIds.Header, from, end, mark);
  scanner.position = end;
}

export function takeRequestLine(scanner: Scanner): void {
  scanner.take(nodeIds.Method, scanner.methodEnd(scanner.position));
  const from = scanner.afterBlanks(scanner.position);
  const hasNoUrl =
    from === scanner.lineEnd(from) ||
    scanner.match(commentForUrl, from) >= 0 ||
    scanner.match(objectStart, from) >= 0 ||
    scanner.text.charCodeAt(from) === Char.openBracket;
  if (hasNoUrl) {
    scanner.fail(nodeIds.MissingUrl);
    return;
  }
  scanner.position = from;
  takeUrl(scanner);
}

/** Takes a header if one starts here, on the line directly under the last. */
export function takeHeaderLine(scanner: Scanner): boolean {
  if (scanner.match(headerName) < 0 || scanner.breaksBefore(scanner.position) !== 1) return false;
  // `query: {` is a body that lacks its braces and quotes.
  if (scanner.match(/[^:]*:[ \t]*[{[][ \t]*(?:[\r\n]|$)/y) >= 0) return false;
  takeHeader(scanner);
  return true;
}
