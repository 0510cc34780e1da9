import { ConversionError } from "../notes.ts";
import { bareText, COMPUTED, type Dialect, Reader, wordEnd } from "./reader.ts";

const namedEscapes: Record<string, string> = {
  a: "\x07",
  b: "\b",
  e: "\x1b",
  f: "\f",
  n: "\n",
  r: "\r",
  t: "\t",
  v: "\v",
};

const byteEscape = /\\(x[\da-fA-F]{1,2}|[0-7]{1,3})/y;

/** POSIX shells, with the `$'…'` of bash and zsh. */
export const bash: Dialect = {
  gap: /[^\S\n]+|\\[^\S\n]*(?:\n|$)|\\ +(?=-)/y,
  comment: /#(.*)/y,
  assignment: /(?:export +)?([A-Za-z_]\w*)=/y,
  word(reader) {
    let word = "";
    while (!reader.sees(wordEnd)) word += readPiece(reader);
    return word;
  },
};

function readPiece(reader: Reader): string {
  if (reader.take(/\\[^\S\n]*\n/y)) return "";
  if (reader.take(/\$'/y))
    return reader.takeUntil(/'/y, () => reader.take(/[^'\\]+|\\(['"\\?])/y) ?? readAnsiEscape(reader));
  if (reader.take(/\$?"/y))
    return reader.takeUntil(/"/y, () => reader.take(/[^"\\$`]+|\\(")/y) ?? readEscapeOrExpansion(reader));
  if (reader.take(/'/y)) return reader.takeUntil(/'/y, () => reader.take(/[^']+/y));
  return reader.take(/\\(.)/sy) ?? readExpansion(reader) ?? reader.take(bareText) ?? "";
}

function readExpansion(reader: Reader): string | undefined {
  const name = reader.take(/\$(?:([A-Za-z_]\w*)|\{([A-Za-z_]\w*)\})/y);
  if (name) return reader.variable(name);
  const withDefault = reader.take(/\$\{(\w+:?[-=][^{}$\n]*)\}/y);
  if (withDefault) {
    const [variable = "", fallback = ""] = withDefault.split(/:?[-=](.*)/);
    return reader.values.has(variable) ? reader.variable(variable) : fallback;
  }
  if (reader.take(/\$\(/y)) return reader.skipSubstitution();
  return reader.take(/`[^`]*`|\$\{[^{}\n]*\}/y) && COMPUTED;
}

/** What a backslash, a dollar sign or a backtick starts in double quotes and in a here-document. */
function readEscapeOrExpansion(reader: Reader): string | undefined {
  return reader.take(/\\\n/y) ? "" : (reader.take(/\\([$`\\])/y) ?? readExpansion(reader));
}

/** The text of a here-document whose delimiter is not quoted. */
export function expandDocument(document: string, outer: Reader): string {
  const reader = new Reader(document, outer);
  return reader.takeUntil(/$/y, () => reader.take(/[^\\$`]+/y) ?? readEscapeOrExpansion(reader));
}

function readAnsiEscape(reader: Reader): string | undefined {
  const letter = reader.take(/\\([abefnrtv])/y);
  if (letter) return namedEscapes[letter];
  const point = reader.take(/\\u([\da-fA-F]{1,4})|\\U(00(?:0[\da-fA-F]|10)[\da-fA-F]{4})/y);
  if (point) return String.fromCodePoint(Number.parseInt(point, 16));
  const bytes: number[] = [];
  for (let code = reader.take(byteEscape); code; code = reader.take(byteEscape)) {
    bytes.push(code.startsWith("x") ? Number.parseInt(code.slice(1), 16) : Number.parseInt(code, 8) & 255);
  }
  return bytes.length === 0 ? undefined : decodeBytes(bytes);
}

/** Bytes that are not UTF-8 come from Firefox, which writes `é` as `\xe9`. */
function decodeBytes(bytes: number[]): string {
  if (bytes.includes(0)) throw new ConversionError("it holds a null byte");
  try {
    return new TextDecoder("utf-8", { fatal: true, ignoreBOM: true }).decode(Uint8Array.from(bytes));
  } catch {
    return bytes.map((byte) => String.fromCharCode(byte)).join("");
  }
}
