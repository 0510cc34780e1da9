import type { SyntaxNode } from "@lezer/common";
import { type Definition, type Definitions, own, type Rule } from "../api/definitions.ts";
import { isDocument } from "../language/requests.ts";
import { type Source, sliceText } from "../language/source.ts";
import type { RuleContext } from "./forms.ts";
import { type Member, Shape, type TagReader } from "./shape.ts";

/** How much of a request a `__condition` searches. */
const MAX_CONDITION_LENGTH = 65_536;
/** How many lines of NDJSON are read backwards to tell what a line is. */
const MAX_LINES_BACK = 1000;
/** How many of an object's properties are read for its tags and keys. */
const MAX_PROPERTIES = 2000;
const SCALARS = new Set(["String", "TripleString", "Number", "Boolean"]);

/** Whether a node is a string, a number or a boolean, which `readName` can read. */
export function isScalar({ name }: SyntaxNode): boolean {
  return SCALARS.has(name);
}

/** The text of a key or a string without its quotes, closed or not. Any other token is returned unchanged. */
export function readName(source: Source, token: SyntaxNode): string {
  const text = sliceText(source, token);
  if (text.startsWith('"""')) return text.slice(3).replace(/"""$/, "");
  if (token.firstChild?.name === "WrongQuotes") return text.slice(1).replace(/['‘’“”»"]$/, "");
  if (!text.startsWith('"')) return text;
  return token.firstChild ? text.slice(1).replace(/"$/, "") : JSON.parse(text);
}

export interface Entry {
  key: string;
  keyNode: SyntaxNode;
  value?: SyntaxNode;
}

/** The key and the value of a Property node. */
export function readEntry(source: Source, property: SyntaxNode): Entry {
  const keyNode = property.firstChild ?? property;
  const last = property.lastChild;
  const isValue = last && last.from >= keyNode.to && last.to > last.from && last.name !== ":";
  return {
    key: readName(source, keyNode),
    keyNode,
    value: isValue && !last.type.isSkipped ? last : undefined,
  };
}

/** The first properties of an Object node: enough for any object whose keys the definitions name. */
export function listEntries(source: Source, object: SyntaxNode): Entry[] {
  const entries: Entry[] = [];
  for (let child = object.firstChild; child && entries.length < MAX_PROPERTIES; child = child.nextSibling) {
    if (child.name === "Property") entries.push(readEntry(source, child));
  }
  return entries;
}

/** Reads the tags of an Object node. */
export function createTagReader(source: Source, object: SyntaxNode): TagReader {
  let entries: Entry[] | undefined;
  return (tag) => {
    entries ??= listEntries(source, object);
    const entry = entries.find(({ key }) => key === tag);
    if (!entry?.value) return undefined;
    if (!isScalar(entry.value)) return null;
    const text = readName(source, entry.value);
    return text.includes("${") ? null : text;
  };
}

/** The shapes of the documents in one request's body. */
export class BodyShapes {
  readonly #source: Source;
  readonly #request: SyntaxNode;
  readonly #context: RuleContext;
  readonly #nextLines: Record<string, Rule>;
  readonly #first: Shape | undefined;
  readonly isNdjson: boolean;

  constructor(source: Source, request: SyntaxNode, definition: Definition, definitions: Definitions) {
    const { data_autocomplete_rules: rule, next_line_rules: nextLines = {}, body } = definition;
    const lines = (): string =>
      source.slice(request.from, Math.min(request.to, request.from + MAX_CONDITION_LENGTH));
    this.#source = source;
    this.#request = request;
    this.#context = { definitions, lines };
    this.#nextLines = nextLines;
    this.isNdjson = body === "ndjson";
    const shape = rule === undefined ? undefined : Shape.of(rule, this.#context);
    this.#first = (this.isNdjson && shape?.items) || shape;
  }

  /** Pairs each document with its shape. The documents must start at an action or header line. */
  *each(documents: Iterable<SyntaxNode>): Generator<[SyntaxNode, Shape | undefined]> {
    let due: Shape | undefined;
    for (const document of documents) {
      yield [document, due ?? this.#first];
      due = due ? undefined : this.#after(document);
    }
  }

  /** The shape of the document that starts, or would start, at a position. It reads only the lines near it. */
  at(position: number): Shape | undefined {
    const leader = this.findLeader(position);
    return (leader && this.#after(leader)) ?? this.#first;
  }

  /** The action or header line to which the document at a position belongs, unless it is one itself. */
  findLeader(position: number): SyntaxNode | undefined {
    let previous: SyntaxNode | undefined;
    let leaders = 0;
    for (let node = this.#request.childBefore(position); node; node = node.prevSibling) {
      if (!isDocument(node)) continue;
      if (leaders === MAX_LINES_BACK || !this.#mayLead(node)) break;
      previous ??= node;
      leaders++;
    }
    return leaders % 2 === 1 ? previous : undefined;
  }

  /** Whether a document may be an action or header line. In `_msearch`, a key that only a search has rules that out. */
  #mayLead(document: SyntaxNode): boolean {
    const next = this.#after(document);
    if (!next || own(this.#nextLines, "*") === undefined) return next !== undefined;
    const key = this.#firstKey(document);
    return key === undefined || !next.object()?.named(key) || this.#first?.object()?.named(key) !== undefined;
  }

  #after(document: SyntaxNode): Shape | undefined {
    if (!this.isNdjson) return undefined;
    const rule = own(this.#nextLines, this.#firstKey(document) ?? "*") ?? own(this.#nextLines, "*");
    return rule === undefined ? undefined : Shape.of(rule, this.#context);
  }

  #firstKey(document: SyntaxNode): string | undefined {
    let child = document.firstChild;
    while (child && child.name !== "Property") child = child.nextSibling;
    return child ? readEntry(this.#source, child).key : undefined;
  }
}

/** The shape of a value node, given that of the document which holds it. An object may stand for an array of one. */
export function findShape(source: Source, value: SyntaxNode, root: Shape | undefined): Shape | undefined {
  const { parent } = value;
  let shape = root;
  if (parent?.name === "Array") shape = findShape(source, parent, root)?.items;
  else if (parent && parent.name !== "Request") shape = findMember(source, parent, root)?.shape;
  return (value.name === "Object" && !shape?.object() && shape?.items) || shape;
}

/** What the definitions say about a Property node, given the shape of the document which holds it. */
export function findMember(
  source: Source,
  node: SyntaxNode | null,
  root: Shape | undefined,
): Member | undefined {
  const object = node?.name === "Property" ? node.parent : null;
  if (!node || !object) return undefined;
  const keys = findShape(source, object, root)?.object(createTagReader(source, object));
  return keys?.member(readEntry(source, node).key);
}

/** The document that holds a node, or is that node. */
export function findDocument(node: SyntaxNode): SyntaxNode | undefined {
  let inner = node;
  while (inner.parent && inner.parent.name !== "Request") inner = inner.parent;
  return inner.parent && isDocument(inner) ? inner : undefined;
}
