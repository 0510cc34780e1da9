import { membersOf } from "../json/members.ts";
import { parse } from "../language/parser.ts";
import { documentsOf } from "../language/requests.ts";
import type { Range } from "../language/source.ts";
import { sourcePosition } from "../language/source-map.ts";
import type { VariableContext } from "../language/variables.ts";
import type { WireRequest } from "../language/wire.ts";
import type { Fault, Place } from "./fault.ts";

/** The token of a request's typed text that a fault points at. There is none if that would be a guess. */
export function faultRange(
  text: string,
  context: VariableContext,
  request: WireRequest,
  fault: Fault,
): Range | undefined {
  const place = wirePlace(request, fault);
  if (!place) return undefined;
  const node = parse(text).topNode.getChild("Request");
  const position = node ? sourcePosition(text, node, context, place.line, place.column) : undefined;
  if (!node || position === undefined) return undefined;
  const document = documentsOf(node)[place.line - 1] ?? node;
  const token = fault.place ? document.resolve(position, 1) : document;
  // A cluster that objects to a key often points at the bracket after it.
  const key =
    token.name === "{" || token.name === "[" ? token.parent?.parent?.getChild("PropertyName") : null;
  const { from, to } = key ?? token;
  return { from, to };
}

/** A cluster counts from the start of the text it was reading, which is not always the body. */
function wirePlace({ path, body }: WireRequest, { place, item, reason = "" }: Fault): Place | undefined {
  const lines = body?.trimEnd().split("\n") ?? [];
  if (item !== undefined) {
    const line = lineOfItem(lines, item);
    return line === undefined ? undefined : { line, column: place?.column ?? 1 };
  }
  if (!place) return undefined;
  const holdsOtherJson = /\/template\b/.test(path) || body?.includes('"wrapper":');
  if (lines.length === 1 && !holdsOtherJson) return place;
  if (place.line > 1) return holdsOtherJson ? undefined : place;
  const index = lines.findIndex((line) => isNamedAt(line, place.column, reason));
  return index < 0 ? undefined : { line: index + 1, column: place.column };
}

/** The line of a bulk item's document, or of its action if it has none. */
function lineOfItem(lines: string[], item: number): number | undefined {
  let line = 0;
  for (let index = 0; index <= item; index++) {
    const [action] = membersOf(lines[line] ?? "", 0);
    if (!action) return undefined;
    line += action.key === "delete" ? 1 : 2;
  }
  return line;
}

const keyAtEnd = /"([^"]+)":?$/;
const keyAtStart = /^"([^"]+)":/;

/** Whether the reason names the key that starts or ends at this column, or whose value starts there. */
function isNamedAt(line: string, column: number, reason: string): boolean {
  const bytes = new TextEncoder().encode(line);
  const part = (from: number, to?: number): string => new TextDecoder().decode(bytes.subarray(from, to));
  if (column > bytes.length) return false;
  const keys = [
    keyAtStart.exec(part(column - 1)),
    keyAtEnd.exec(part(0, column - 1)),
    keyAtEnd.exec(part(0, column)),
  ];
  const words = reason.split(/[\s[\]']+/);
  return keys.some((key) => words.includes(key?.[1] ?? " "));
}
