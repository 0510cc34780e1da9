import { memberOf } from "./path.ts";
import { matchesPattern } from "./pattern.ts";
import type { Exchange } from "./session.ts";
import { isMap, shortened, show, toJson, toText, type Value } from "./value.ts";

export interface Expectations {
  /** A kind such as `missing`, or `/pattern/`. */
  catch?: string | undefined;
  /** Each must come. */
  warnings?: readonly string[];
  /** Each may come. */
  allowedWarnings?: readonly string[];
  /** Error statuses that do not fail. */
  ignore?: readonly number[];
  skipsShardFailures?: boolean;
}

const CAUGHT_STATUSES = new Map([
  ["bad_request", 400],
  ["unauthorized", 401],
  ["forbidden", 403],
  ["missing", 404],
  ["request_timeout", 408],
  ["conflict", 409],
  ["gone", 410],
  ["unavailable", 503],
]);

/** How an answer falls short of what was expected, if it does. */
export function shortfallOf(exchange: Exchange, expected: Expectations): string | undefined {
  return expected.catch ? catchFault(exchange, expected.catch) : answerFault(exchange, expected);
}

function answerFault(exchange: Exchange, expected: Expectations): string | undefined {
  const { request, status, body } = exchange;
  const isExcused = expected.ignore?.includes(status) || (status === 404 && request.method === "HEAD");
  if (status >= 400 && !isExcused) return `The request failed with ${outcomeOf(exchange)}`;
  const failures = memberOf(memberOf(body, "_shards"), "failures");
  if (Array.isArray(failures) && failures[0] && !expected.skipsShardFailures) {
    const reason = reasonOf(memberOf(failures[0], "reason") ?? failures[0]);
    return `A shard failed: ${reason}\nIf that is meant, add TEST[skip_shard_failures].`;
  }
  return warningFault(exchange.warnings, expected);
}

function warningFault(received: string[], { warnings = [], allowedWarnings = [] }: Expectations): string {
  const matters = (text: string): boolean => !text.startsWith("[types removal]");
  const missing = warnings.filter((text) => !received.includes(text));
  const unexpected = received.filter((text) => !warnings.includes(text) && !allowedWarnings.includes(text));
  return [
    ...missing.filter(matters).map((text) => `Missing warning: ${text}`),
    ...unexpected.filter(matters).map((text) => `Unexpected warning: ${text}`),
  ].join("\n");
}

function catchFault(exchange: Exchange, kind: string): string | undefined {
  const { status, body } = exchange;
  const wanted = CAUGHT_STATUSES.get(kind);
  const [, pattern] = /^\/(.*)\/$/s.exec(kind) ?? [];
  if (wanted === undefined && pattern === undefined && kind !== "request") {
    return `Cannot catch ${kind}. Write /pattern/ or one of ${[...CAUGHT_STATUSES.keys()].join(", ")}, request, param.`;
  }
  const expectation = `Expected to catch ${kind}${wanted ? ` (${wanted})` : ""}`;
  if (status < 400) return `${expectation}, but the request succeeded with ${status}.`;
  const error = memberOf(body, "error") ?? body;
  const isCaught =
    pattern === undefined
      ? status === (wanted ?? status)
      : [asJava(error), toJson(error)].some((text) => matchesPattern(pattern, text));
  return isCaught ? undefined : `${expectation}, but the request failed with ${outcomeOf(exchange)}`;
}

/** As Java prints maps and lists. */
function asJava(value: Value): string {
  if (Array.isArray(value)) return `[${value.map(asJava).join(", ")}]`;
  if (!isMap(value)) return toText(value);
  const members = Object.entries(value).map(([key, member]) => `${key}=${asJava(member)}`);
  return `{${members.join(", ")}}`;
}

function outcomeOf({ status, body, request }: Exchange): string {
  if (request.method === "HEAD" || body === "") return `${status}.`;
  return `${status}: ${reasonOf(memberOf(body, "error") ?? body)}`;
}

/** An error and its causes, without their stack traces. */
function reasonOf(error: Value): string {
  if (typeof error === "string") return shortened(error, 1000);
  if (!isMap(error) || error.type === undefined) return show(error);
  const cause = memberOf(memberOf(error.failed_shards, "0"), "reason") ?? error.caused_by;
  const own = `${toText(error.type)}: ${reasonOf(error.reason ?? "no reason given")}`;
  return cause ? `${own}\n  caused by ${reasonOf(cause)}` : own;
}
