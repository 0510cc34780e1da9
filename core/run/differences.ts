import { countSharedPrefix } from "../language/source.ts";
import { findMember, formatPath, JsonNumber, type Path, show, type Value } from "./value.ts";

const MOST_SHOWN = 20;

interface Difference {
  path: Path;
  expected: Value | undefined;
  actual: Value | undefined;
}

/** Empty if the two are equal. Key order is free and array order is not. 1.10 equals 1.1, but 200 is not 200.0. */
export function findDifferences(
  expected: Value | undefined,
  actual: Value | undefined,
  path: Path = [],
): Difference[] {
  if (expected === actual) return [];
  if (expected instanceof JsonNumber && actual instanceof JsonNumber && expected.value === actual.value) {
    return [];
  }
  const areArrays = Array.isArray(expected) && Array.isArray(actual);
  const areMaps = expected instanceof Map && actual instanceof Map;
  if (!areArrays && !areMaps) return [{ path, expected, actual }];
  const keys = new Set([...expected.keys(), ...actual.keys()].map(String));
  return [...keys].flatMap((key) =>
    findDifferences(findMember(expected, key), findMember(actual, key), [...path, key]),
  );
}

/** One indented line for each difference, with the line of the expected value if `findLine` knows it. */
export function describeDifferences(
  differences: Difference[],
  findLine?: (path: Path) => number | undefined,
): string {
  const lines = differences.slice(0, MOST_SHOWN).map((difference) => {
    const line = findLine?.(difference.path);
    const subject = formatPath(difference.path) || "the whole body";
    return `  ${subject}${line === undefined ? "" : ` (line ${line})`}: ${describeValues(difference)}`;
  });
  if (differences.length > MOST_SHOWN) lines.push(`  and ${differences.length - MOST_SHOWN} more`);
  return lines.join("\n");
}

function describeValues({ expected, actual }: Difference): string {
  if (typeof expected !== "string" || typeof actual !== "string") {
    return `expected ${show(expected)}, got ${show(actual)}`;
  }
  // Long strings are shown from shortly before their first difference.
  const common = countSharedPrefix(expected, actual);
  const showEnd = (text: string): string => show(common > 120 ? `…${text.slice(common - 40)}` : text);
  return `expected ${showEnd(expected)}, got ${showEnd(actual)}`;
}
