/** Quick guesses for offering a view. They see only the start of a response, so the view may still find nothing. */

import { splitPath } from "../api/router.ts";
import { parseQuery } from "../text/url.ts";
import type { ResponseText, RoutedRequest } from "./table.ts";

/** The start of a response, and the size of all of it. */
interface ResponseStart extends Omit<ResponseText, "text"> {
  head: string;
  bytes: { size: number };
}

/** The line under the header of SQL's and ES|QL's `txt` format. */
export const textRule = /^[^\n]*\n(-+(?:\+-+)*)\r?(?:\n|$)/;

const jsonRows =
  /^\s*\[\s*\{|^\s*\{\s*"(?:rows|values)"\s*:\s*\[|"(?:hits|columns|schema)"\s*:\s*\[\s*\{|"datarows"\s*:\s*\[/;

export function mayHaveTable({ head, contentType, request }: ResponseStart): boolean {
  if (contentType.includes("json")) return jsonRows.test(head);
  if (!contentType.startsWith("text/plain") || !/\S/.test(head)) return false;
  if (textRule.test(head)) return true;
  // Hot threads and the list of `_cat` routes are the other plain texts that a cluster writes.
  if (!request) return !/^(?::::|=\^\.\^=)/.test(head);
  const help = parseQuery(request.path).get("help");
  return isCatTable(request) && help !== "" && help !== "true";
}

function isCatTable({ match, path, isKibana }: RoutedRequest): boolean {
  if (match) return match.endpoint.name.startsWith("cat.") && match.endpoint.name !== "cat.help";
  // OpenSearch has `_cat` tables that the definitions lack, such as `_cat/cluster_manager`.
  return !isKibana && splitPath(path)[0] === "_cat";
}

export function mayHaveChart({ head, bytes, contentType, request }: ResponseStart): boolean {
  if (!contentType.includes("json")) return false;
  const start = head.indexOf('"aggregations"');
  if (start >= 0 && /"buckets"\s*:\s*[[{]\s*[{"]/.test(head.slice(start))) return true;
  // Aggregations follow the hits, so behind many hits only the request can tell.
  if (bytes.size <= new TextEncoder().encode(head).length || !head.includes('"hits"')) return false;
  if (request?.body === undefined) return true;
  const isTemplate = request.match?.endpoint.name.endsWith("search_template") ?? false;
  return isTemplate || /"agg(?:regation)?s"/.test(request.body);
}
