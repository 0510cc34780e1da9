import { describeDifferences, differences } from "../run/difference.ts";
import { memberOf, splitPath } from "../run/path.ts";
import { matchesSpacedPattern } from "../run/pattern.ts";
import { describeRequest } from "../run/perform.ts";
import type { Session } from "../run/session.ts";
import { StepFailure } from "../run/step-failure.ts";
import { isMap, show, toText, type Value } from "../run/value.ts";

type Assertion = (session: Session, argument: Value) => void;
/** Says what is wrong, if anything. */
type Check = (actual: Value | undefined, expected: Value, path: string[]) => string | undefined;
type Numeric = bigint | number;

export const ASSERTIONS: [string, Assertion][] = [
  comparison("match", match),
  ["set", store],
  truth("is_true", true),
  truth("is_false", false),
  comparison("length", length),
  ordering("gt", "more than", (actual, limit) => actual > limit),
  ordering("gte", "at least", (actual, limit) => actual >= limit),
  ordering("lt", "less than", (actual, limit) => actual < limit),
  ordering("lte", "at most", (actual, limit) => actual <= limit),
  comparison("contains", contains),
];

function pairsIn(kind: string, argument: Value): [string, Value][] {
  const pairs = isMap(argument) ? Object.entries(argument) : [];
  if (pairs.length > 0) return pairs;
  throw new StepFailure(
    `Write ${kind}: { path: ${kind === "set" ? "name" : "value"} }, not ${show(argument)}.`,
  );
}

function valueAt(session: Session, kind: string, path: string): Value | undefined {
  const value = session.stash.lookUp(path);
  if (value !== undefined || session.last) return value;
  throw new StepFailure(`${kind} reads the previous response, and there is none.`);
}

function failure(session: Session, kind: string, path: string, fault: string): StepFailure {
  const request = session.last ? `\n${describeRequest(session.last.request)}` : "";
  return new StepFailure(`${kind} failed for ${path || "the whole body"}: ${fault}${request}`);
}

function store(session: Session, argument: Value): void {
  for (const [path, name] of pairsIn("set", argument)) {
    if (typeof name !== "string")
      throw new StepFailure(`set stores under a name, and ${show(name)} is none.`);
    const value = valueAt(session, "set", path);
    if (value === undefined || value === null) throw failure(session, "set", path, "there is no such value.");
    session.stash.set(name, value);
  }
}

function truth(kind: string, wanted: boolean): [string, Assertion] {
  function assert(session: Session, path: Value): void {
    if (typeof path === "object") throw new StepFailure(`Write ${kind}: path, not ${show(path)}.`);
    const actual = valueAt(session, kind, toText(path));
    const isTrue = !/^(|false|0)$/i.test(toText(actual ?? ""));
    if (isTrue !== wanted) throw failure(session, kind, toText(path), `got ${show(actual)}.`);
  }
  return [kind, assert];
}

function comparison(kind: string, check: Check): [string, Assertion] {
  function assert(session: Session, argument: Value): void {
    for (const [path, written] of pairsIn(kind, argument)) {
      const position = splitPath(path.replace(/^\$body(?=\.|$)/, ""));
      const fault = check(valueAt(session, kind, path), session.stash.resolve(written, position), position);
      if (fault) throw failure(session, kind, path, fault);
    }
  }
  return [kind, assert];
}

function ordering(kind: string, words: string, holds: (actual: Numeric, limit: Numeric) => boolean) {
  return comparison(kind, (actual, limit) => {
    if (!isNumeric(limit)) return `the limit ${show(limit)} is not a number.`;
    return isNumeric(actual) && holds(actual, limit) ? undefined : unlike(`${words} ${show(limit)}`, actual);
  });
}

function match(actual: Value | undefined, expected: Value, path: string[]): string | undefined {
  const pattern = typeof expected === "string" ? /^\/(.+)\/$/s.exec(expected.trim())?.[1] : undefined;
  if (pattern !== undefined) {
    const isMatch = typeof actual === "string" && matchesSpacedPattern(pattern, actual);
    return isMatch ? undefined : unlike(`text that matches /${pattern}/`, actual);
  }
  if (isSame(actual ?? null, expected)) return undefined;
  if (typeof expected !== "object" || expected === null) return unlike(show(expected), actual);
  return `it differs.\n${describeDifferences(differences(expected, actual, path))}`;
}

function length(actual: Value | undefined, expected: Value): string | undefined {
  if (!isNumeric(expected)) return `the length ${show(expected)} is not a number.`;
  const members = isMap(actual) ? Object.keys(actual) : actual;
  if (typeof members !== "string" && !Array.isArray(members))
    return unlike("a list, an object or text", actual);
  return members.length === Number(expected)
    ? undefined
    : `expected ${show(expected)}, got ${members.length}.`;
}

/** A list has the value, or an object with at least its members. Text has the text. */
function contains(actual: Value | undefined, expected: Value): string | undefined {
  const fits = (item: Value): boolean =>
    isMap(expected) && isMap(item)
      ? Object.entries(expected).every(([key, member]) => isSame(memberOf(item, key), member))
      : isSame(item, expected);
  if (Array.isArray(actual) && actual.some(fits)) return undefined;
  if (typeof actual === "string" && typeof expected === "string" && actual.includes(expected))
    return undefined;
  return unlike(`something that contains ${show(expected)}`, actual);
}

/** In a step, a number on its own is compared by its value: 1 is 1.0. */
function isSame(actual: Value | undefined, expected: Value): boolean {
  if (isNumeric(actual) && isNumeric(expected)) return actual <= expected && actual >= expected;
  return differences(expected, actual).length === 0;
}

function isNumeric(value: Value | undefined): value is Numeric {
  return typeof value === "bigint" || typeof value === "number";
}

function unlike(expectation: string, actual: Value | undefined): string {
  return `expected ${expectation}, got ${show(actual)}.`;
}
