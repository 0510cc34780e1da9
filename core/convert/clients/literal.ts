import { listMembers } from "../../json/members.ts";
import { isCloser, isOpener, tokenEnd } from "../../json/tokens.ts";

/** How a language writes JSON's values. */
export interface Notation {
  indent: string;
  braces: [open: string, close: string];
  key(name: string): string;
  scalar(token: string): string;
  /** Whether the language's own serialiser gives this key, string or number back as it is. */
  keeps(token: string, isKey: boolean): boolean;
}

const LINE_WIDTH = 72;
/** Well below the nesting at which Python's parser gives up. */
const DEEPEST = 50;

/** Whether compact JSON, written as a literal and serialised by the client, comes out byte for byte the same. */
export function canRoundTrip(json: string, notation: Notation): boolean {
  const open: Set<string>[] = [];
  for (let from = 0, to = 0; from < json.length; from = to) {
    to = tokenEnd(json, from);
    const token = json.slice(from, to);
    if (isOpener(token)) open.push(new Set());
    else if (isCloser(token)) open.pop();
    else if (token !== "," && token !== ":") {
      const isKey = json[to] === ":";
      if (isKey && open.at(-1)?.has(token)) return false;
      if (isKey) open.at(-1)?.add(token);
      if (!isCanonical(token) || !notation.keeps(token, isKey)) return false;
    }
    if (open.length > DEEPEST) return false;
  }
  return true;
}

/** Serialisers write `é` and `/`, never `\u00e9` and `\/`. */
function isCanonical(token: string): boolean {
  if (!token.startsWith('"')) return true;
  const text: string = JSON.parse(token);
  return text.isWellFormed() && JSON.stringify(text) === token;
}

/** Items between brackets: on one line if they are short, else one to a line. */
export function formatList(open: string, items: string[], close: string, indent: string): string {
  const line = items.join(", ");
  if (line === "") return open.trim() + close.trim();
  if (line.length <= LINE_WIDTH && !line.includes("\n")) return open + line + close;
  const lines = items.map((item) => `${indent}${item.replaceAll("\n", `\n${indent}`)},\n`);
  return `${open.trim()}\n${lines.join("")}${close.trim()}`;
}

/** Compact JSON as source code, token by token. */
export function formatLiteral(json: string, notation: Notation): string {
  if (!isOpener(json[0])) return notation.scalar(json);
  const isObject = json[0] === "{";
  const items = listMembers(json).map(([key, member]) => {
    const value = formatLiteral(member, notation);
    return isObject ? `${notation.key(key)}: ${value}` : value;
  });
  const [open, close] = isObject ? notation.braces : ["[", "]"];
  return formatList(open, items, close, notation.indent);
}

/** A string that reads the same in Python and JavaScript. Single quotes leave JSON's own quotes legible. */
export function formatString(text: string): string {
  const escaped = JSON.stringify(text);
  if (!text.includes('"')) return escaped;
  const requoted = (found: string): string => ({ '\\"': '"', "'": "\\'" })[found] ?? found;
  return `'${escaped.slice(1, -1).replace(/\\.|'/g, requoted)}'`;
}

export function formatHeaders(headers: Record<string, string>, notation: Notation): string[] {
  return Object.entries(headers).map(([name, text]) => `${notation.key(name)}: ${formatString(text)}`);
}
