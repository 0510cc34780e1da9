import { CATCH_KINDS } from "../../../core/run/expectations.ts";
import { describeError } from "../../../core/text/wording.ts";
import type { LineDiagnostic } from "../../reporters/reporter.ts";
import { compileJavaPattern } from "../java/pattern.ts";
import { compileSubstitution } from "../java/rewrite.ts";
import type { Substitution } from "../model.ts";
import type { Marker } from "./block.ts";

export type Modifier = { line: number } & (
  | { name: "s"; substitution: Substitution }
  | { name: "skip" | "warning" | "catch"; text: string }
  | { name: "setup" | "teardown"; names: string[] }
  | { name: "continued" | "skip_shard_failures" | "non_json" }
);

const UP_TO_SLASH = String.raw`(?:\\/|[^/])`;
const MODIFIER = new RegExp(
  `(?:${[
    `s/(?<pattern>${UP_TO_SLASH}+)/(?<replacement>${UP_TO_SLASH}*)/`,
    "skip:(?<skip>.*)",
    "warning:(?<warning>.+)",
    String.raw`catch:\s*(?<caught>/${UP_TO_SLASH}+/|\S+)`,
    String.raw`(?<steps>setup|teardown):\s*(?<names>[^\s,]+(?:,\s*[^\s,]+)*)`,
    String.raw`(?<flag>continued|skip_shard_failures|non_json|_cat)(?!\S)`,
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
  return matches.map((match) => readModifier(match.groups ?? {}, marker.line));
}

function readModifier(groups: Partial<Record<string, string>>, line: number): Modifier {
  const { pattern, replacement = "", skip, warning, caught, steps, names = "", flag } = groups;
  if (pattern) return { line, name: "s", substitution: { pattern, replacement } };
  if (skip !== undefined) return { line, name: "skip", text: skip.trim() || "No reason given" };
  if (warning) return { line, name: "warning", text: warning.trim() };
  if (caught) return { line, name: "catch", text: caught };
  if (steps === "setup" || steps === "teardown") {
    return { line, name: steps, names: names.split(/,\s*/) };
  }
  if (flag === "continued" || flag === "skip_shard_failures") return { line, name: flag };
  return { line, name: "non_json" };
}

function suggestModifier(rest: string, text: string): string {
  if (rest.startsWith("s/") || text.slice(0, -rest.length).endsWith("/")) {
    return "Write s/PATTERN/REPLACEMENT/, with \\/ for a slash in either.";
  }
  return "Use s/PATTERN/REPLACEMENT/, continued, skip:REASON, setup:NAME, teardown:NAME, catch:KIND, warning:TEXT, skip_shard_failures or non_json, separated by spaces.";
}

/** Why a well-formed modifier could not be applied. That matters only where its snippet runs. */
export function checkModifier(modifier: Modifier): LineDiagnostic[] {
  try {
    if (modifier.name === "s") compileSubstitution(modifier.substitution);
    if (modifier.name === "catch") checkCatch(modifier.text);
    return [];
  } catch (error) {
    return [{ line: modifier.line, message: describeError(error) }];
  }
}

function checkCatch(kind: string): void {
  if (/^\/.+\/$/s.test(kind)) {
    compileJavaPattern(kind.slice(1, -1));
  } else if (!CATCH_KINDS.includes(kind)) {
    throw new Error(`"${kind}" cannot be caught. Use ${CATCH_KINDS.join(", ")} or /PATTERN/.`);
  }
}
