import { isJson, isNestedTooDeep } from "../../json/tokens.ts";
import { nodeIds } from "./nodes.ts";
import type { Scanner } from "./scanner.ts";

/** The platform's parser builds the whole value, which for a longer line is not worth the memory. */
const LONGEST_LINE = 1_000_000;

/**
 * Takes a line that is one document of strict JSON without variables, as nearly every line of a bulk body is.
 * The platform's parser tells that several times faster than the grammar, which has the last word on any other.
 */
export function takePlainLine(scanner: Scanner): boolean {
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
