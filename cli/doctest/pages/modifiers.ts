import { CATCH_KINDS } from "../../../core/run/expectations.ts";
import { describeError } from "../../../core/text/wording.ts";
import type { LineDiagnostic } from "../../reporters/reporter.ts";
import { compileJavaPattern } from "../java/pattern.ts";
import { compileSubstitution } from "../java/rewrite.ts";
import type { Marker } from "./block.ts";

export interface Modifier {
  line: number;
  /** As it is written before the colon. A substitution is `s`, and `_cat` is `non_json`. */
  name: string;
  /** What follows the colon, or a substitution's pattern. */
  text: string;
  replacement: string;
}

const UP_TO_SLASH = String.raw`(?:\\/|[^/])`;
const MODIFIER = new RegExp(
  `(?:${[
    `s/(${UP_TO_SLASH}+)/(${UP_TO_SLASH}*)/`,
    "skip:(.*)",
    "warning:(.+)",
    String.raw`catch:\s*(/${UP_TO_SLASH}+/|\S+)`,
    String.raw`(?:setup|teardown):\s*([^\s,]+(?:,\s*[^\s,]+)*)`,
    String.raw`(?:continued|skip_shard_failures|non_json|_cat)(?!\S)`,
  ].join("|")})\\s*`,
  "gsy",
);

/** Reads a marker's modifiers, and adds to `errors` the first that it cannot read. */
export function parseModifiers(marker: Marker, errors: LineDiagnostic[]): Modifier[] {
  const text = marker.modifiers.trim();
  const matches = [...text.matchAll(MODIFIER)];
  const rest = text.slice(matches.reduce((length, match) => length + match[0].length, 0));
  if (rest !== "") {
    const message = `"${rest.slice(0, 60)}" is not a modifier. ${suggestModifier(rest, text)}`;
    errors.push({ line: marker.line, message });
  }
  return matches.map(([written, pattern, replacement = "", ...others]) => {
    const name = written.replace(/[\s:/].*/s, "").replace(/^_cat$/, "non_json");
    return { line: marker.line, name, text: pattern ?? others.join("").trim(), replacement };
  });
}

function suggestModifier(rest: string, text: string): string {
  if (rest.startsWith("s/") || text.slice(0, -rest.length).endsWith("/")) {
    return "Write s/PATTERN/REPLACEMENT/, with \\/ for a slash in either.";
  }
  return "Use s/PATTERN/REPLACEMENT/, continued, skip:REASON, setup:NAME, teardown:NAME, catch:KIND, warning:TEXT, skip_shard_failures or non_json, separated by spaces.";
}

/** Why a well-formed modifier could not be applied. That matters only where its snippet runs. */
export function checkModifier({ line, name, text, replacement }: Modifier): LineDiagnostic[] {
  try {
    if (name === "s") compileSubstitution({ pattern: text, replacement });
    if (name === "catch") checkCatch(text);
    return [];
  } catch (error) {
    return [{ line, message: describeError(error) }];
  }
}

function checkCatch(kind: string): void {
  if (/^\/.+\/$/s.test(kind)) {
    compileJavaPattern(kind.slice(1, -1));
  } else if (!CATCH_KINDS.includes(kind)) {
    throw new Error(`"${kind}" cannot be caught. Use ${CATCH_KINDS.join(", ")} or /PATTERN/.`);
  }
}
