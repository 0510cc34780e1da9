import type { ResponseHead } from "../cluster/errors.ts";
import type { PatternMatcher } from "./assertions.ts";
import { findMember, shorten, show, toJson, toText, type Value } from "./value.ts";

/** Elastic's rules for the response to a request in a documentation snippet. */
export interface Expectations {
  /** The request must fail: with a kind such as `missing`, or with an error that matches a `/pattern/`. */
  catch?: string | undefined;
  /** Each of these warnings must come. */
  warnings?: readonly string[];
  /** Each of these warnings may come. */
  allowedWarnings?: readonly string[];
  /** Error statuses that do not fail. */
  ignore?: readonly number[];
  skipsShardFailures?: boolean;
  /** The judge's own rules do not apply, so a bulk request may have failed items, as manuals show on purpose. */
  replacesUsualRules: boolean;
  matches: PatternMatcher;
}

/** A response's head, and what `Expectations` need to know beyond it. */
export interface JudgedResponse extends ResponseHead {
  warnings?: readonly string[];
  /** The whole body. */
  value?: Value;
}

const CAUGHT_STATUSES: ReadonlyMap<string, number> = new Map([
  ["bad_request", 400],
  ["unauthorized", 401],
  ["forbidden", 403],
  ["missing", 404],
  ["request_timeout", 408],
  ["conflict", 409],
  ["gone", 410],
  ["unavailable", 503],
]);

/** `request` is any error status, and `param` means that the request is not sent. */
export const CATCH_KINDS: readonly string[] = [...CAUGHT_STATUSES.keys(), "request", "param"];

/** Says which expectation the response does not meet, if there is one. */
export function checkExpectations(
  method: string,
  response: JudgedResponse,
  expected: Expectations,
): string | undefined {
  const { status, value, warnings = [] } = response;
  if (expected.catch) return checkCatch(method, response, expected.catch, expected.matches);
  const isExcused = expected.ignore?.includes(status) || (status === 404 && method === "HEAD");
  if (status >= 400 && !isExcused) return `The request failed with ${describeStatus(method, response)}`;
  const failure = findMember(value, "_shards", "failures", "0");
  if (failure && !expected.skipsShardFailures) {
    const reason = describeCauses(findMember(failure, "reason") ?? failure);
    return `A shard failed: ${reason}\nIf that is meant, add TEST[skip_shard_failures].`;
  }
  return checkWarnings(warnings, expected);
}

function checkWarnings(received: readonly string[], expected: Expectations): string | undefined {
  const { warnings = [], allowedWarnings = [] } = expected;
  const matters = (text: string): boolean => !text.startsWith("[types removal]");
  const missing = warnings.filter((text) => !received.includes(text));
  const unexpected = received.filter((text) => !warnings.includes(text) && !allowedWarnings.includes(text));
  const lines = [
    ...missing.filter(matters).map((text) => `Missing warning: ${text}`),
    ...unexpected.filter(matters).map((text) => `Unexpected warning: ${text}`),
  ];
  return lines.join("\n") || undefined;
}

function checkCatch(
  method: string,
  response: JudgedResponse,
  kind: string,
  matches: PatternMatcher,
): string | undefined {
  const { status, value = "" } = response;
  const wanted = CAUGHT_STATUSES.get(kind);
  const [, pattern] = /^\/(.*)\/$/s.exec(kind) ?? [];
  if (pattern === undefined && !CATCH_KINDS.includes(kind)) {
    return `Cannot catch ${kind}. Write /pattern/ or one of ${CATCH_KINDS.join(", ")}.`;
  }
  const expectation = `Expected to catch ${kind}${wanted ? ` (${wanted})` : ""}`;
  if (status < 400) return `${expectation}, but the request succeeded with ${status}.`;
  const error = findMember(value, "error") ?? value;
  const isCaught =
    pattern === undefined
      ? status === (wanted ?? status)
      : [toJava(error), toJson(error)].some((text) => matches(pattern, text));
  if (isCaught) return undefined;
  return `${expectation}, but the request failed with ${describeStatus(method, response)}`;
}

/** The value as Java prints maps and lists. */
function toJava(value: Value): string {
  if (Array.isArray(value)) return `[${value.map(toJava).join(", ")}]`;
  if (!(value instanceof Map)) return toText(value);
  return `{${[...value].map(([key, member]) => `${key}=${toJava(member)}`).join(", ")}}`;
}

function describeStatus(method: string, { status, value = "" }: JudgedResponse): string {
  if (method === "HEAD" || value === "") return `${status}.`;
  return `${status}: ${describeCauses(findMember(value, "error") ?? value)}`;
}

/** An error and its causes, each with the type that a `catch` pattern may name, and without stack traces. */
function describeCauses(error: Value): string {
  if (typeof error === "string") return shorten(error, 1000);
  const type = findMember(error, "type");
  if (type === undefined) return show(error);
  const cause = findMember(error, "failed_shards", "0", "reason") ?? findMember(error, "caused_by");
  const own = `${toText(type)}: ${describeCauses(findMember(error, "reason") ?? "no reason given")}`;
  return cause ? `${own}\n  caused by ${describeCauses(cause)}` : own;
}
