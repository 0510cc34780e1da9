import type { SyntaxNode } from "@lezer/common";
import { warningAt } from "../../language/diagnostic.ts";
import type { Expectation } from "./expectation.ts";
import { eitherOf, type Findings, quoted } from "./finding.ts";
import { isNumeric, type Suggestion, suggestName } from "./spelling.ts";

/** A value in a body, and what the definitions want there. */
export interface Slot {
  node: SyntaxNode;
  expected: Expectation;
  /** The nearest key above it. */
  owner?: string;
  /** It chooses a variant, and is read letter for letter. */
  isTag?: boolean;
}

const TYPE_WORDS: Record<string, string> = {
  Object: "an object",
  Array: "an array",
  Number: "a number",
  Boolean: "a boolean",
};

export function reportType({ node, expected, owner }: Slot, findings: Findings): void {
  const { wording } = expected;
  if (wording.length === 0) return;
  const subject = owner === undefined ? "The body is" : `${quoted(owner)} takes`;
  const message = `${subject} ${eitherOf(wording)}, not ${TYPE_WORDS[node.name] ?? "a string"}.`;
  // A line under a whole object would hide what is inside it.
  const range = node.name === "Object" || node.name === "Array" ? (node.firstChild ?? node) : node;
  findings.add("type", warningAt(range, message));
}

/** A cluster reads `"10"` as a number, `"true"` as a boolean, and any scalar as a string. */
export function isCoerced(text: string, expected: Expectation): boolean {
  if (expected.has("live") || expected.takes("string")) return true;
  if (expected.takes("number") && isNumeric(text)) return true;
  return expected.takes("boolean") && (text === "true" || text === "false");
}

/** Users name their own analyzers and filters after the listed ones: `english2`, `keywords`, `my_stop`. */
function isOwnName(text: string, suggestion: Suggestion | undefined, isDefined: IsDefined): boolean {
  return !suggestion?.isNear || text.length < 4 || text.includes(suggestion.name) || isDefined(text);
}

/** Whether the request has a key of this name. */
type IsDefined = (name: string) => boolean;

export function lintScalar(slot: Slot, text: string, isDefined: IsDefined, findings: Findings): void {
  const { node, expected, owner, isTag } = slot;
  const { values } = expected;
  const find = (typed: string): (typeof values)[number] | undefined =>
    values.find(({ name }) => name === typed || (!isTag && name.toLowerCase() === typed.toLowerCase()));
  const listed = find(text);
  if (listed) {
    findings.deprecation(node, text, listed.note);
    return;
  }

  const isOpen = isCoerced(text, expected);
  if (isOpen && (values.length === 0 || expected.has("live") || !expected.takes("string"))) return;
  const choices = values.map(({ name }) => name);
  if (expected.takes("boolean")) choices.push("true", "false");
  const suggestion = suggestName(text, choices);
  if (values.length === 0 && !suggestion?.isNear) {
    reportType(slot, findings);
    return;
  }
  if (text.split(/[,|]/).every((part) => find(part.trim()))) return;
  if (isOpen && !isTag && isOwnName(text, suggestion, isDefined)) return;
  const spell = (name: string): string => (name === "true" || name === "false" ? name : JSON.stringify(name));
  findings.unknown({ kind: "value", name: text, range: node, suggestion, isOpen, owner, choices, spell });
}
