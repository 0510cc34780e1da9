import { asStep } from "./step-failure.ts";

/** Searches a text for a pattern. */
export function matchesPattern(pattern: string, text: string): boolean {
  return asStep(() => new RegExp(pattern).test(text));
}

/** The same for a pattern in which white space and `#` comments mean nothing. */
export function matchesSpacedPattern(pattern: string, text: string): boolean {
  return matchesPattern(
    pattern.replace(/\\.|\s|#.*/g, (found) => (found.startsWith("\\") ? found : "")),
    text,
  );
}
