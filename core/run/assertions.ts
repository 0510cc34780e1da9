import { describeDifferences, findDifferences } from "./differences.ts";
import { JsonNumber, type Path, show, toText, type Value } from "./value.ts";

/** Searches a text for a pattern. The caller chooses the syntax, and limits the time. */
export type PatternMatcher = (pattern: string, text: string) => boolean;

interface AssertionContext {
  /** Where the actual value stands in its response. */
  path: Path;
  matches: PatternMatcher;
}

/** Says how the actual value differs from what is expected. Undefined if the assertion holds. */
export type Assertion = (
  actual: Value | undefined,
  expected: Value,
  context: AssertionContext,
) => string | undefined;

type Numeric = JsonNumber["value"];

/** By their names in Elastic's YAML tests. */
export const ASSERTIONS: ReadonlyMap<string, Assertion> = new Map([
  ["match", match],
  ["length", length],
  ["gt", ordering("more than", (actual, limit) => actual > limit)],
  ["gte", ordering("at least", (actual, limit) => actual >= limit)],
  ["lt", ordering("less than", (actual, limit) => actual < limit)],
  ["lte", ordering("at most", (actual, limit) => actual <= limit)],
  ["contains", contains],
]);

/** A value is true unless it is missing or null, or its text is empty, `false` or `0`. */
export function isTrue(value: Value | undefined): boolean {
  return !/^(|false|0)$/i.test(toText(value ?? ""));
}

function ordering(words: string, holds: (actual: Numeric, limit: Numeric) => boolean): Assertion {
  return (actual, limit) => {
    if (!(limit instanceof JsonNumber)) return `the limit ${show(limit)} is not a number.`;
    if (actual instanceof JsonNumber && holds(actual.value, limit.value)) return undefined;
    return describeMismatch(`${words} ${show(limit)}`, actual);
  };
}

function match(actual: Value | undefined, expected: Value, context: AssertionContext): string | undefined {
  const pattern = typeof expected === "string" ? /^\/(.+)\/$/s.exec(expected.trim())?.[1] : undefined;
  if (pattern !== undefined) {
    const isMatch = typeof actual === "string" && context.matches(pattern, actual);
    return isMatch ? undefined : describeMismatch(`text that matches /${pattern}/`, actual);
  }
  if (isSame(actual ?? null, expected)) return undefined;
  if (!Array.isArray(expected) && !(expected instanceof Map)) return describeMismatch(show(expected), actual);
  return `it differs.\n${describeDifferences(findDifferences(expected, actual, context.path))}`;
}

function length(actual: Value | undefined, expected: Value): string | undefined {
  if (!(expected instanceof JsonNumber)) return `the length ${show(expected)} is not a number.`;
  const members = actual instanceof Map ? [...actual] : actual;
  if (typeof members !== "string" && !Array.isArray(members)) {
    return describeMismatch("a list, an object or text", actual);
  }
  if (members.length === Number(expected.value)) return undefined;
  return `expected ${show(expected)}, got ${members.length}.`;
}

/** A list must hold the value, or an object that has at least its members. A text must hold the text. */
function contains(actual: Value | undefined, expected: Value): string | undefined {
  const fits = (item: Value): boolean =>
    expected instanceof Map && item instanceof Map
      ? [...expected].every(([key, member]) => isSame(item.get(key), member))
      : isSame(item, expected);
  if (Array.isArray(actual) && actual.some(fits)) return undefined;
  if (typeof actual === "string" && typeof expected === "string" && actual.includes(expected))
    return undefined;
  return describeMismatch(`something that contains ${show(expected)}`, actual);
}

/** A number on its own is compared by its value, so 1 equals 1.0. */
function isSame(actual: Value | undefined, expected: Value): boolean {
  if (actual instanceof JsonNumber && expected instanceof JsonNumber) {
    return actual.value <= expected.value && actual.value >= expected.value;
  }
  return findDifferences(expected, actual).length === 0;
}

function describeMismatch(expectation: string, actual: Value | undefined): string {
  return `expected ${expectation}, got ${show(actual)}.`;
}
