import { joinPath, memberOf, type Path } from "./path.ts";
import { isMap, show, type Value } from "./value.ts";

const MOST_SHOWN = 20;

export interface Difference {
  path: Path;
  expected: Value | undefined;
  actual: Value | undefined;
}

/** Empty if the two are equal. Key order is free and array order is not. */
export function differences(
  expected: Value | undefined,
  actual: Value | undefined,
  path: Path = [],
): Difference[] {
  if (expected === actual) return [];
  const areArrays = Array.isArray(expected) && Array.isArray(actual);
  const areMaps = isMap(expected) && isMap(actual);
  if (!areArrays && !areMaps) return [{ path, expected, actual }];
  const keys = new Set([...Object.keys(expected), ...Object.keys(actual)]);
  return [...keys].flatMap((key) =>
    differences(memberOf(expected, key), memberOf(actual, key), [...path, key]),
  );
}

function contrast({ expected, actual }: Difference): string {
  if (typeof expected !== "string" || typeof actual !== "string") {
    return `expected ${show(expected)}, got ${show(actual)}`;
  }
  // Long strings are shown from near the place where they part.
  let common = 0;
  while (expected[common] === actual[common]) common++;
  const from = (text: string): string => show(common > 120 ? `…${text.slice(common - 40)}` : text);
  return `expected ${from(expected)}, got ${from(actual)}`;
}

/** One indented line for each, with the page's line where `lineOf` can tell it. */
export function describeDifferences(
  found: Difference[],
  lineOf?: (path: Path) => number | undefined,
): string {
  const lines = found.slice(0, MOST_SHOWN).map((difference) => {
    const line = lineOf?.(difference.path);
    const place = joinPath(difference.path) || "the whole body";
    return `  ${place}${line === undefined ? "" : ` (line ${line})`}: ${contrast(difference)}`;
  });
  if (found.length > MOST_SHOWN) lines.push(`  and ${found.length - MOST_SHOWN} more`);
  return lines.join("\n");
}
