import type { SyntaxNode } from "@lezer/common";
import { type Range, type Source, sliceText } from "../../language/source.ts";
import { type Entry, entriesOf, entryOf, isScalar, nameOf, tagReader } from "../body-shapes.ts";
import type { TagReader } from "../shape.ts";
import type { Expectation, Expected, Keys } from "./expectation.ts";
import type { Findings } from "./finding.ts";
import { isCoerced, lintScalar, reportType, type Slot } from "./scalar.ts";
import { isFilledIn, suggestName } from "./spelling.ts";

/** How much of a request is searched for the definition of a name that it uses. */
const DEFINITION_REACH = 65_536;

/** The children that touch a range, at a cost that does not depend on what lies outside it. */
export function* childrenWithin(parent: SyntaxNode, { from, to }: Range): Generator<SyntaxNode> {
  for (let child = parent.childAfter(from - 1); child && child.from <= to; child = child.nextSibling) {
    yield child;
  }
}

/** Where a key leads. With `"a.b.c"` for nested objects, `rest` is the part that `keys` has to know. */
interface Destination {
  keys: Keys;
  rest: string;
}

function destinationOf(keys: Keys, key: string): Destination {
  if (!keys.isDotted || keys.names.has(key)) return { keys, rest: key };
  for (const { index } of key.slice(0, 200).matchAll(/\./g)) {
    const head = key.slice(0, index);
    const parent = keys.named(head) ?? (keys.names.size === 0 ? keys.wildcard : undefined);
    const inner = parent?.value.isFree ? undefined : parent?.value.keys(() => null);
    if (inner && key.length <= 200) return destinationOf(inner, key.slice(index + 1));
  }
  return { keys, rest: key };
}

/** Checks the values of one request's body. */
export class BodyLinter {
  readonly #source: Source;
  readonly #request: Range;
  readonly #range: Range;
  readonly #findings: Findings;

  constructor(source: Source, request: Range, range: Range, findings: Findings) {
    this.#source = source;
    this.#request = request;
    this.#range = range;
    this.#findings = findings;
  }

  value(slot: Slot): void {
    const { node, expected } = slot;
    // One case of a tag may be a placeholder, such as a dynamic template's `{dynamic_type}`.
    if (expected.isFree && !slot.isTag) return;
    if (node.name === "Object") this.#object(slot);
    else if (node.name === "Array") this.#array(slot);
    else if (isScalar(node) && !node.firstChild) {
      const text = nameOf(this.#source, node);
      if (!isFilledIn(text)) lintScalar(slot, text, (name) => this.#hasKey(name), this.#findings);
    }
  }

  #hasKey(name: string): boolean {
    const { from, to } = this.#request;
    const text = sliceText(this.#source, { from, to: Math.min(to, from + DEFINITION_REACH) });
    return text.split(JSON.stringify(name)).some((after, index) => index > 0 && /^\s*:/.test(after));
  }

  #array(slot: Slot): void {
    const { element } = slot.expected;
    if (!element) {
      reportType(slot, this.#findings);
      return;
    }
    for (const node of childrenWithin(slot.node, this.#range)) {
      if (this.#findings.isFull) return;
      this.value({ node, expected: element, owner: slot.owner });
    }
  }

  #object(slot: Slot): void {
    const keys = slot.expected.keys(this.#tagReader(slot.node));
    if (!keys) {
      reportType(slot, this.#findings);
      return;
    }
    let written: string[] | undefined;
    const siblings = (): string[] => {
      written ??= entriesOf(this.#source, slot.node).map(({ key }) => key);
      return written;
    };
    for (const child of childrenWithin(slot.node, this.#range)) {
      if (this.#findings.isFull) return;
      if (child.name === "Property") this.#property(entryOf(this.#source, child), keys, siblings);
    }
  }

  /** A tag that is misspelt or filled in leaves the variant open, so that the keys beside it are not blamed. */
  #tagReader(object: SyntaxNode): TagReader {
    const read = tagReader(this.#source, object);
    return (tag) => {
      const text = read(tag);
      if (text !== undefined) return text;
      const mayBeTag = ({ key }: Entry): boolean => isFilledIn(key) || !!suggestName(key, [tag])?.isNear;
      return entriesOf(this.#source, object).some(mayBeTag) ? null : undefined;
    };
  }

  #property({ key, keyNode, value }: Entry, outer: Keys, siblings: () => string[]): void {
    if (!value || keyNode.firstChild) return;
    const { keys, rest } = destinationOf(outer, key);
    let member = keys.named(rest);
    if (member) this.#findings.deprecation(keyNode, key, member.note);
    else member = this.#unnamed({ key, keyNode, value }, { keys, rest }, siblings);
    // What a dotted key holds lies deeper than the wildcard that its first part stands for.
    if (!member || (keys.isDotted && member.name !== rest && rest.includes("."))) return;
    this.value({ node: value, expected: member.value, owner: key, isTag: keys.tags.has(rest) });
  }

  /** Reports a key that the definitions do not name, unless it is the user's own: then this is its member. */
  #unnamed(
    entry: Required<Entry>,
    { keys, rest }: Destination,
    siblings: () => string[],
  ): Expected | undefined {
    const { key, keyNode, value } = entry;
    const { wildcard } = keys;
    if (isFilledIn(key) || (wildcard && keys.names.size === 0)) return wildcard;
    const prefix = key.slice(0, key.length - rest.length);
    const found = this.#suggestion(keys, rest);
    const suggestion = found && { ...found, name: prefix + found.name };
    const isTaken = suggestion !== undefined && siblings().includes(suggestion.name);
    if (wildcard && (isTaken || !suggestion?.isNear)) return wildcard;
    if (wildcard && this.#isOwnKey(wildcard, value, keys, siblings)) return wildcard;
    this.#findings.unknown({
      kind: "key",
      name: key,
      range: keyNode,
      suggestion: isTaken ? undefined : suggestion,
      isOpen: keys.isOpen,
      spell: JSON.stringify,
    });
    return undefined;
  }

  /** In a dotted key, the slip may be in the first part alone. */
  #suggestion(keys: Keys, key: string): ReturnType<typeof suggestName> {
    const whole = suggestName(key, keys.names);
    const dot = key.indexOf(".");
    if (whole || !keys.isDotted || dot < 0) return whole;
    const head = key.slice(0, dot);
    const first = keys.names.has(head) ? undefined : suggestName(head, keys.names);
    return first && { ...first, name: first.name + key.slice(dot) };
  }

  /** A field may be called `boots`. It is a slip for `boost` if it cannot be the field, or another key is. */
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
    return !isScalar(value) || expected.has("value") || isCoerced(nameOf(this.#source, value), expected);
  }
}
