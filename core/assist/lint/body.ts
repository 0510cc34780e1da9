import type { SyntaxNode } from "@lezer/common";
import { warningAt } from "../../language/diagnostic.ts";
import { type Range, type Source, sliceText } from "../../language/source.ts";
import { createTagReader, type Entry, isScalar, listEntries, readEntry, readName } from "../body-shapes.ts";
import type { TagReader } from "../shape.ts";
import type { Expectation, Expected, Keys } from "./expectation.ts";
import { isFilledIn, isNumeric, type Suggestion, suggestName } from "./spelling.ts";
import { joinWithOr, quote, type Warnings } from "./warnings.ts";

/** How much of a request is searched for the definition of a name that it uses. */
const MAX_SEARCH_LENGTH = 65_536;

/** Where a key leads. With `"a.b.c"` for nested objects, `rest` is the part that `keys` has to know. */
interface Destination {
  keys: Keys;
  rest: string;
}

/** A value in a body, and what the definitions want there. */
interface ValueToCheck {
  node: SyntaxNode;
  expected: Expectation;
  /** The nearest key above it. */
  owner?: string;
  /** The value chooses a variant, so its letter case matters. */
  isTag?: boolean;
}

const TYPE_WORDS: Record<string, string> = {
  Object: "an object",
  Array: "an array",
  Number: "a number",
  Boolean: "a boolean",
};

/** Whether the request has a key of this name. */
type IsDefined = (name: string) => boolean;

/** The children that touch a range, at a cost that does not depend on what lies outside it. */
export function* listChildrenWithin(parent: SyntaxNode, { from, to }: Range): Generator<SyntaxNode> {
  for (let child = parent.childAfter(from - 1); child && child.from <= to; child = child.nextSibling) {
    yield child;
  }
}

function followDots(keys: Keys, key: string): Destination {
  if (!keys.isDotted || keys.names.has(key)) return { keys, rest: key };
  for (const { index } of key.slice(0, 200).matchAll(/\./g)) {
    const head = key.slice(0, index);
    const parent = keys.named(head) ?? (keys.names.size === 0 ? keys.wildcard : undefined);
    const inner = parent?.value.isFree ? undefined : parent?.value.keys(() => null);
    if (inner && key.length <= 200) return followDots(inner, key.slice(index + 1));
  }
  return { keys, rest: key };
}

/** Checks the values of one request's body. */
export class BodyLinter {
  readonly #source: Source;
  readonly #request: Range;
  readonly #range: Range;
  readonly #warnings: Warnings;

  constructor(source: Source, request: Range, range: Range, warnings: Warnings) {
    this.#source = source;
    this.#request = request;
    this.#range = range;
    this.#warnings = warnings;
  }

  check(checked: ValueToCheck): void {
    const { node, expected } = checked;
    // One case of a tag may be a placeholder, such as a dynamic template's `{dynamic_type}`.
    if (expected.isFree && !checked.isTag) return;
    if (node.name === "Object") this.#checkObject(checked);
    else if (node.name === "Array") this.#checkArray(checked);
    else if (isScalar(node) && !node.firstChild) {
      const text = readName(this.#source, node);
      if (!isFilledIn(text)) lintScalar(checked, text, (name) => this.#hasKey(name), this.#warnings);
    }
  }

  #hasKey(name: string): boolean {
    const { from, to } = this.#request;
    const text = sliceText(this.#source, { from, to: Math.min(to, from + MAX_SEARCH_LENGTH) });
    return text.split(JSON.stringify(name)).some((after, index) => index > 0 && /^\s*:/.test(after));
  }

  #checkArray(checked: ValueToCheck): void {
    const { element } = checked.expected;
    if (!element) {
      reportType(checked, this.#warnings);
      return;
    }
    for (const node of listChildrenWithin(checked.node, this.#range)) {
      if (this.#warnings.isFull) return;
      this.check({ node, expected: element, owner: checked.owner });
    }
  }

  #checkObject(checked: ValueToCheck): void {
    const keys = checked.expected.keys(this.#createTagReader(checked.node));
    if (!keys) {
      reportType(checked, this.#warnings);
      return;
    }
    let written: string[] | undefined;
    const siblings = (): string[] => {
      written ??= listEntries(this.#source, checked.node).map(({ key }) => key);
      return written;
    };
    for (const child of listChildrenWithin(checked.node, this.#range)) {
      if (this.#warnings.isFull) return;
      if (child.name === "Property") this.#checkProperty(readEntry(this.#source, child), keys, siblings);
    }
  }

  /** A tag that is misspelt or filled in leaves the variant open, so that the keys beside it are not blamed. */
  #createTagReader(object: SyntaxNode): TagReader {
    const read = createTagReader(this.#source, object);
    return (tag) => {
      const text = read(tag);
      if (text !== undefined) return text;
      const mayBeTag = ({ key }: Entry): boolean => isFilledIn(key) || !!suggestName(key, [tag])?.isNear;
      return listEntries(this.#source, object).some(mayBeTag) ? null : undefined;
    };
  }

  #checkProperty({ key, keyNode, value }: Entry, outer: Keys, siblings: () => string[]): void {
    if (!value || keyNode.firstChild) return;
    const { keys, rest } = followDots(outer, key);
    let member = keys.named(rest);
    if (member) this.#warnings.deprecation(keyNode, key, member.note);
    else member = this.#checkUnnamed({ key, keyNode, value }, { keys, rest }, siblings);
    // A wildcard describes only the first part of a dotted key, so it says nothing about the value.
    if (!member || (keys.isDotted && member.name !== rest && rest.includes("."))) return;
    this.check({ node: value, expected: member.value, owner: key, isTag: keys.tags.has(rest) });
  }

  /** Reports a key that the definitions do not name. If the user may choose the key, it returns the wildcard instead. */
  #checkUnnamed(
    entry: Required<Entry>,
    { keys, rest }: Destination,
    siblings: () => string[],
  ): Expected | undefined {
    const { key, keyNode, value } = entry;
    const { wildcard } = keys;
    if (isFilledIn(key) || (wildcard && keys.names.size === 0)) return wildcard;
    const prefix = key.slice(0, key.length - rest.length);
    const found = this.#suggestKey(keys, rest);
    const suggestion = found && { ...found, name: prefix + found.name };
    const isTaken = suggestion !== undefined && siblings().includes(suggestion.name);
    if (wildcard && (isTaken || !suggestion?.isNear)) return wildcard;
    if (wildcard && this.#isOwnKey(wildcard, value, keys, siblings)) return wildcard;
    this.#warnings.unknown({
      kind: "key",
      name: key,
      range: keyNode,
      suggestion: isTaken ? undefined : suggestion,
      isOpen: keys.isOpen,
      spell: JSON.stringify,
    });
    return undefined;
  }

  /** In a dotted key, the typo may be in the first part alone. */
  #suggestKey(keys: Keys, key: string): Suggestion | undefined {
    const whole = suggestName(key, keys.names);
    const dot = key.indexOf(".");
    if (whole || !keys.isDotted || dot < 0) return whole;
    const head = key.slice(0, dot);
    const first = keys.names.has(head) ? undefined : suggestName(head, keys.names);
    return first && { ...first, name: first.name + key.slice(dot) };
  }

  /** A field may be called `boots`. It is a typo for `boost` only if its value does not suit a field, or another key is the field. */
  #isOwnKey(wildcard: Expected, value: SyntaxNode, keys: Keys, siblings: () => string[]): boolean {
    if (wildcard.name === "*") return false;
    const isOneOfMany = siblings().filter((key) => !keys.names.has(key)).length > 1;
    return !(wildcard.note.exclusive && isOneOfMany) && this.#mayHold(wildcard.value, value);
  }

  #mayHold(expected: Expectation, value: SyntaxNode): boolean {
    if (expected.isFree) return true;
    if (value.name === "Object" || value.name === "Array") {
      return expected.has(value.name === "Object" ? "object" : "array");
    }
    return !isScalar(value) || expected.has("value") || isCoerced(readName(this.#source, value), expected);
  }
}

function reportType({ node, expected, owner }: ValueToCheck, warnings: Warnings): void {
  const { wording } = expected;
  if (wording.length === 0) return;
  const subject = owner === undefined ? "The body is" : `${quote(owner)} takes`;
  const message = `${subject} ${joinWithOr(wording)}, not ${TYPE_WORDS[node.name] ?? "a string"}.`;
  // Only the bracket is underlined, so that warnings inside the value stay visible.
  const range = node.name === "Object" || node.name === "Array" ? (node.firstChild ?? node) : node;
  warnings.add(warningAt(range, message));
}

/** A cluster reads `"10"` as a number, `"true"` as a boolean, and any scalar as a string. */
function isCoerced(text: string, expected: Expectation): boolean {
  if (expected.has("live") || expected.takes("string")) return true;
  if (expected.takes("number") && isNumeric(text)) return true;
  return expected.takes("boolean") && (text === "true" || text === "false");
}

/** Users name their own analyzers and filters after the listed ones: `english2`, `keywords`, `my_stop`. */
function isOwnName(text: string, suggestion: Suggestion | undefined, isDefined: IsDefined): boolean {
  return !suggestion?.isNear || text.length < 4 || text.includes(suggestion.name) || isDefined(text);
}

function lintScalar(checked: ValueToCheck, text: string, isDefined: IsDefined, warnings: Warnings): void {
  const { node, expected, owner, isTag } = checked;
  const { values } = expected;
  const find = (typed: string): (typeof values)[number] | undefined =>
    values.find(({ name }) => name === typed || (!isTag && name.toLowerCase() === typed.toLowerCase()));
  const listed = find(text);
  if (listed) {
    warnings.deprecation(node, text, listed.note);
    return;
  }

  const isOpen = isCoerced(text, expected);
  if (isOpen && (values.length === 0 || expected.has("live") || !expected.takes("string"))) return;
  const choices = values.map(({ name }) => name);
  if (expected.takes("boolean")) choices.push("true", "false");
  const suggestion = suggestName(text, choices);
  if (values.length === 0 && !suggestion?.isNear) {
    reportType(checked, warnings);
    return;
  }
  if (text.split(/[,|]/).every((part) => find(part.trim()))) return;
  if (isOpen && !isTag && isOwnName(text, suggestion, isDefined)) return;
  const spell = (name: string): string => (name === "true" || name === "false" ? name : JSON.stringify(name));
  warnings.unknown({ kind: "value", name: text, range: node, suggestion, isOpen, owner, choices, spell });
}
