/** Quick guesses for offering a view. They see only the start of a response, so the view may still find nothing. */

import type { ResponseText } from "./table.ts";

/** The start of a response, and the size of all of it. */
export interface ResponseStart extends Omit<ResponseText, "text"> {
  head: string;
  bytes: { size: number };
}

/** The line under the header of SQL's and ES|QL's `txt` format. */
export const textRule = /^[^\n]*\n(-+(?:\+-+)*)\r?(?:\n|$)/;

const jsonRows =
  /^\s*\[\s*\{|^\s*\{\s*"(?:rows|values)"\s*:\s*\[|"(?:hits|columns|schema)"\s*:\s*\[\s*\{|"datarows"\s*:\s*\[/;
const catPath = /^\/?_cat\/[^?]/;
const catHelp = /[?&]help(?:=true|=)?(?:&|$)/;

export function mayHaveTable({ head, contentType, request }: ResponseStart): boolean {
  if (contentType.includes("json")) return jsonRows.test(head);
  if (!contentType.startsWith("text/plain") || !/\S/.test(head)) return false;
  if (textRule.test(head)) return true;
  // Hot threads and the list of `_cat` routes are the other plain texts that a cluster writes.
  if (!request) return !/^(?::::|=\^\.\^=)/.test(head);
  return catPath.test(request.path) && !catHelp.test(request.path);
}

export function mayHaveChart({ head, bytes, contentType, request }: ResponseStart): boolean {
  if (!contentType.includes("json")) return false;
  const start = head.indexOf('"aggregations"');
  if (start >= 0 && /"buckets"\s*:\s*[[{]\s*[{"]/.test(head.slice(start))) return true;
  // Aggregations follow the hits, so behind many hits only the request can tell.
  if (bytes.size <= new TextEncoder().encode(head).length || !head.includes('"hits"')) return false;
  return !request || /"agg(?:regation)?s"/.test(request.body ?? "") || request.path.includes("/template");
}
