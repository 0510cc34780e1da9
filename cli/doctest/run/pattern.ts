import { javaPattern } from "../java/pattern.ts";
import { withTimeLimit } from "../java/time-limit.ts";
import { asStep } from "./step-failure.ts";

/** Searches a text for a pattern in Java's syntax. */
export function matchesPattern(pattern: string, text: string): boolean {
  return asStep(() => withTimeLimit(() => javaPattern(pattern).test(text)));
}

/** The same for a pattern in which white space and `#` comments mean nothing. */
export function matchesSpacedPattern(pattern: string, text: string): boolean {
  return matchesPattern(spaced(pattern), text);
}

export function isSpacedPattern(pattern: string): boolean {
  try {
    javaPattern(spaced(pattern));
    return true;
  } catch {
    return false;
  }
}

function spaced(pattern: string): string {
  return `(?x)${pattern.trimStart()}`;
}
