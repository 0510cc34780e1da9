import type { Json } from "../../api/definitions.ts";
import type { Piece } from "./option.ts";

const INDENT: string = "  ";

const STOP: Piece = { stop: "" };
const UPPER_CASE_NAME = /((?<=^"?)[A-Z]{2}(?="?$)|\b[A-Z][A-Z\d_]{2,}\b)/;

function withStops(text: string): Piece[] {
  if (text === '""') return ['"', STOP, '"'];
  return text.split(UPPER_CASE_NAME).map((part, index) => (index % 2 === 1 ? { stop: part } : part));
}

/** The text of `{ "__raw": true, "value": text }` or `{ "__raw": text }`. */
function rawText(value: { [key: string]: Json }): string | undefined {
  const text = value.__raw === true ? value.value : value.__raw;
  return typeof text === "string" ? text : undefined;
}

/** The indentation of what stands inside a bracket. Without one, everything goes on one line. */
export function deeper(indent: string | undefined): string | undefined {
  return indent === undefined ? undefined : indent + INDENT;
}

/** Brackets around members that were laid out at `deeper(indent)`. */
export function bracketed(brackets: "{}" | "[]", members: Piece[][], indent: string | undefined): Piece[] {
  const [open = "", close = ""] = brackets;
  if (members.length === 0) return [open, STOP, close];
  const padding = brackets === "{}" ? " " : "";
  const [inner, outer] = indent === undefined ? [" ", padding] : [`\n${deeper(indent)}`, `\n${indent}`];
  const separated = members.flatMap((member, index) => (index === 0 ? member : [`,${inner}`, ...member]));
  return [open, indent === undefined ? padding : inner, ...separated, outer, close];
}

function piecesOf(value: Json, indent: string | undefined): Piece[] {
  if (typeof value === "string") return withStops(JSON.stringify(value));
  if (typeof value !== "object" || value === null) return [`${value}`];
  if (Array.isArray(value)) {
    const own = value.some((item) => typeof item === "object" && item !== null) ? indent : undefined;
    return bracketed(
      "[]",
      value.map((item) => piecesOf(item, deeper(own))),
      own,
    );
  }
  const raw = rawText(value);
  if (raw !== undefined) {
    return withStops(
      indent === undefined ? raw.replace(/\s*\n\s*/g, " ") : raw.replaceAll("\n", `\n${indent}`),
    );
  }
  const members = Object.entries(value).map(([key, member]) => [
    ...withStops(JSON.stringify(key)),
    ": ",
    ...piecesOf(member, deeper(indent)),
  ]);
  return bracketed("{}", members, indent);
}

/**
 * A template as text, for a line with this indentation. Upper-case names, empty strings and empty brackets are tab
 * stops, and so is a lone scalar, which is only a guess at what is wanted.
 */
export function snippetOf(value: Json, indent: string | undefined): Piece[] {
  if (typeof value === "object" && value !== null) return piecesOf(value, indent);
  const text = JSON.stringify(value);
  if (typeof value !== "string") return [{ stop: text }];
  const pieces = withStops(text);
  return pieces.length > 1 ? pieces : ['"', { stop: text.slice(1, -1) }, '"'];
}
