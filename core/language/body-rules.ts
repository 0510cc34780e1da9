import type { SyntaxNode } from "@lezer/common";
import { type Api, type Endpoint, mayBeOtherApi, takesNdjson } from "../api/api.ts";
import { splitPath, type Target } from "../api/router.ts";
import { type Diagnostic, errorAt, warningAt } from "./diagnostic.ts";
import { holdsRequestLine } from "./grammar/lexicon.ts";
import { findUrl, isDocument } from "./requests.ts";
import type { Range, Source } from "./source.ts";
import { ORPHAN_BODY } from "./syntax-errors.ts";

interface Head extends Target {
  method: string;
  isWrite: boolean;
}

/** An engine reads a body at these endpoints, although Elastic's specification lists none. */
const UNLISTED_BODIES = new Set(["search_shards", "ml.get_calendar_events"]);
const LONGEST_EMPTY_OBJECT = 100;

const opener = ({ from }: Range): Range => ({ from, to: from + 1 });

function findDocument(start: SyntaxNode | null): SyntaxNode | undefined {
  let node = start;
  while (node && !isDocument(node)) node = node.nextSibling;
  return node ?? undefined;
}

/** The endpoint that a request goes to, unless its path may well be one that the table lacks. */
function findCertainEndpoint({ method, path, isKibana }: Head, api: Api): Endpoint | undefined {
  if (isKibana) return undefined;
  // A variable that has no value yet may turn out to hold the rest of a path.
  if (splitPath(path).at(-1)?.endsWith("%7D")) return undefined;
  const match = api.match({ path, method });
  return match && !mayBeOtherApi({ path }, match.route) ? match.endpoint : undefined;
}

function findExtraBody(source: Source, first: SyntaxNode, target: Head, api: Api): Diagnostic | undefined {
  const endpoint = findCertainEndpoint(target, api);
  if (!endpoint || takesNdjson(target, api)) return undefined;
  const takesOne = endpoint.body !== undefined || UNLISTED_BODIES.has(endpoint.name);
  const second = findDocument(first.nextSibling);
  const isEmpty =
    first.to - first.from <= LONGEST_EMPTY_OBJECT && /^\{\s*\}$/.test(source.slice(first.from, first.to));
  if (!takesOne && (second || !isEmpty)) {
    const message = `This endpoint (${endpoint.name}) takes no body. Remove the body, or check the method and the path.`;
    return errorAt(opener(first), message);
  }
  const message = `This endpoint (${endpoint.name}) takes one document, and this is a second. Remove it, or give it a request line of its own.`;
  return second && errorAt(opener(second), message);
}

/**
 * Whether a request's body is meant for it. Only the first two documents are looked at, so the work does not
 * grow with the body.
 */
export function checkBody(
  source: Source,
  request: SyntaxNode,
  target: Head,
  api: Api | undefined,
): Diagnostic[] {
  const url = findUrl(request);
  const first = url && findDocument(url);
  if (!url || !first) return [];
  const extra = api && findExtraBody(source, first, target, api);
  if (extra) return [extra];
  // The parser allows a commented-out request line only directly under the live one, where both may share the
  // body. That is a warning for a read, and an error for a write.
  if (!holdsRequestLine(source.slice(url.to, first.from))) return [];
  if (target.isWrite) return [errorAt(opener(first), ORPHAN_BODY)];
  const message = "This body goes with the request above, not with the line that is commented out.";
  return [warningAt(opener(first), message)];
}
