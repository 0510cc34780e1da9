import type { Json } from "../../api/definitions.ts";
import { parameterName } from "../../api/router.ts";
import type { Form } from "../forms.ts";
import { isWildcard, type ObjectShape, type Shape } from "../shape.ts";
import type { Piece } from "./option.ts";

const INDENT: string = "  ";

const STOP: Piece = { stop: "" };
const UPPER_CASE_NAME = /((?<=^"?)[A-Z]{2}(?="?$)|\b[A-Z][A-Z\d_]{2,}\b)/;

/** Required keys are filled in this many levels down, which also ends a cycle of them. */
const DEPTH = 4;

const BLANKS = { string: "", number: 0, boolean: true } as const;

function splitAtStops(text: string): Piece[] {
  if (text === '""') return ['"', STOP, '"'];
  return text.split(UPPER_CASE_NAME).map((part, index) => (index % 2 === 1 ? { stop: part } : part));
}

/** The text of `{ "__raw": true, "value": text }` or `{ "__raw": text }`. */
function readRawText(value: { [key: string]: Json }): string | undefined {
  const text = value.__raw === true ? value.value : value.__raw;
  return typeof text === "string" ? text : undefined;
}

/** The indentation of what stands inside a bracket. Without one, everything goes on one line. */
export function deeper(indent: string | undefined): string | undefined {
  return indent === undefined ? undefined : indent + INDENT;
}

/** Brackets around members that were laid out at `deeper(indent)`. */
export function wrapInBrackets(
  brackets: "{}" | "[]",
  members: Piece[][],
  indent: string | undefined,
): Piece[] {
  const [open = "", close = ""] = brackets;
  if (members.length === 0) return [open, STOP, close];
  const padding = brackets === "{}" ? " " : "";
  const [inner, outer] = indent === undefined ? [" ", padding] : [`\n${deeper(indent)}`, `\n${indent}`];
  const separated = members.flatMap((member, index) => (index === 0 ? member : [`,${inner}`, ...member]));
  return [open, indent === undefined ? padding : inner, ...separated, outer, close];
}

function writePieces(value: Json, indent: string | undefined): Piece[] {
  if (typeof value === "string") return splitAtStops(JSON.stringify(value));
  if (typeof value !== "object" || value === null) return [`${value}`];
  if (Array.isArray(value)) {
    const own = value.some((item) => typeof item === "object" && item !== null) ? indent : undefined;
    const items = value.map((item) => writePieces(item, deeper(own)));
    return wrapInBrackets("[]", items, own);
  }
  const raw = readRawText(value);
  if (raw !== undefined) {
    return splitAtStops(
      indent === undefined ? raw.replace(/\s*\n\s*/g, " ") : raw.replaceAll("\n", `\n${indent}`),
    );
  }
  const members = Object.entries(value).map(([key, member]) => [
    ...splitAtStops(JSON.stringify(key)),
    ": ",
    ...writePieces(member, deeper(indent)),
  ]);
  return wrapInBrackets("{}", members, indent);
}

/**
 * A template as text, for a line with this indentation. Upper-case names, empty strings and empty brackets are tab
 * stops, and so is a lone scalar, which is only a guess at what is wanted.
 */
export function buildSnippet(value: Json, indent: string | undefined): Piece[] {
  if (typeof value === "object" && value !== null) return writePieces(value, indent);
  const text = JSON.stringify(value);
  if (typeof value !== "string") return [{ stop: text }];
  const pieces = splitAtStops(text);
  return pieces.length > 1 ? pieces : ['"', { stop: text.slice(1, -1) }, '"'];
}

/** The tab stop for a name of the user's choosing: `FIELD` for `{field}` or `{fields}`. */
function toStopName(name: string): string {
  return name
    .replace(/^indices$/, "index")
    .replace(/s$/, "")
    .toUpperCase();
}

function buildRequiredKeys(keys: ObjectShape | undefined, depth: number): Json {
  const members = depth < DEPTH ? (keys?.names.flatMap((name) => keys.named(name) ?? []) ?? []) : [];
  return Object.fromEntries(
    members
      .filter(({ note }) => note.required && note.alias_of === undefined)
      .map(({ name, shape }) => [
        isWildcard(name) ? toStopName(parameterName(name) ?? "name") : name,
        buildSample(shape, depth + 1),
      ]),
  );
}

function isCurrent(form: Form): boolean {
  return form.kind !== "value" || (form.value !== null && form.note.deprecated === undefined);
}

/** The value that comes with an accepted key: its template, or else the smallest value that its shape allows. */
export function buildSample(shape: Shape, depth = 0): Json {
  const { template } = shape;
  if (template !== undefined) return template;
  const form = shape.forms.find(isCurrent) ?? shape.forms[0];
  switch (form?.kind) {
    case "object":
      return buildRequiredKeys(shape.object(), depth);
    case "array": {
      const { items } = shape;
      return depth < DEPTH && items?.forms[0]?.kind === "object" ? [buildSample(items, depth + 1)] : [];
    }
    case "live":
      return toStopName(form.live);
    case "value":
      return form.value;
    case "type":
      return BLANKS[form.type];
    default:
      return form?.fallback ?? "";
  }
}
