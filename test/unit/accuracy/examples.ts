import type { SyntaxNode } from "@lezer/common";
import { createTagReader, listEntries } from "../../../core/assist/body-shapes.ts";
import { parse } from "../../../core/language/parser.ts";
import { isDocument, listRequests } from "../../../core/language/requests.ts";
import {
  formatTypeName,
  type Instance,
  type Property,
  readSpecification,
  type Value,
} from "../../../definitions/elasticsearch/generator/specification.ts";

// Decides which keys the specification names from its own types. It never reads the definitions that it judges.

export interface NamedKey {
  key: string;
  /** The key's range, inside its quotes. */
  from: number;
  to: number;
  /** Every key that the specification names in the same object. */
  neighbours: string[];
}

export interface Example {
  name: string;
  text: string;
  keys: NamedKey[];
}

/** A type, and what the parameters of the generic type around it stand for. */
interface Typed {
  value: Value;
  given: Map<string, Typed>;
}

/** An object's properties, and the types of keys that it does not name. */
interface Members {
  named: Map<string, Typed>;
  others: Typed[];
}

type Resolved = { element: Typed } | Members;

const specification = readSpecification();

function passed({ type, generics = [] }: Instance, given: Typed["given"]): Typed["given"] {
  const parameters = specification.findType(type)?.generics ?? [];
  return new Map(
    generics.map((value, index) => [formatTypeName(parameters[index] ?? type), { value, given }]),
  );
}

function membersOf(properties: Property[], parent: Instance | undefined, given: Typed["given"]): Members {
  const [inherited] = parent ? resolve({ value: { kind: "instance_of", ...parent }, given }) : [];
  const { named, others } = inherited && "named" in inherited ? inherited : { named: new Map(), others: [] };
  for (const { name, aliases = [], type } of properties) {
    for (const key of [name, ...aliases]) named.set(key, { value: type, given });
  }
  return { named, others };
}

/** The objects and arrays that a type may be. */
function resolve({ value, given }: Typed): Resolved[] {
  if (value.kind === "union_of") return value.items.flatMap((item) => resolve({ value: item, given }));
  if (value.kind === "array_of") return [{ element: { value: value.value, given } }];
  if (value.kind === "dictionary_of") return [{ named: new Map(), others: [{ value: value.value, given }] }];
  if (value.kind !== "instance_of") return [];
  const argument = given.get(formatTypeName(value.type));
  if (argument) return resolve(argument);

  const type = specification.findType(value.type);
  const inner = passed(value, given);
  if (type?.kind === "type_alias") return resolve({ value: type.type, given: inner });
  if (type?.kind !== "interface") return [];
  const members = membersOf(type.properties, type.inherits, inner);
  for (const { type: behavior, generics: [, other] = [] } of type.behaviors ?? []) {
    if (behavior.name.startsWith("AdditionalPropert") && other)
      members.others.push({ value: other, given: inner });
  }
  const shortcut = members.named.get(type.shortcutProperty ?? "");
  return [members, ...(shortcut ? resolve(shortcut).filter((form) => "element" in form) : [])];
}

/** Leaves out the variants whose tag has another value than the object's. */
function fitting(forms: Resolved[], readTag: (key: string) => unknown = () => undefined): Members[] {
  const fits = ([key, { value }]: [string, Typed]): boolean =>
    value.kind !== "literal_value" ||
    [undefined, `${value.value}`].includes(readTag(key) as string | undefined);
  return forms.flatMap((form) => ("named" in form && [...form.named].every(fits) ? form : []));
}

/** Index settings may join their levels by dots. */
function typesOf(objects: Members[], key: string): Typed[] {
  const exact = objects.flatMap(({ named }) => named.get(key) ?? []);
  const [head = "", ...rest] = key.split(".");
  if (exact.length > 0 || rest.length === 0) return exact;
  const inner = fitting(typesOf(objects, head).flatMap(resolve));
  return inner.length > 0 ? typesOf(inner, rest.join(".")) : [];
}

function namedKeys(text: string, node: SyntaxNode | undefined, forms: Resolved[]): NamedKey[] {
  const elements = forms.flatMap((form) => ("element" in form ? resolve(form.element) : []));
  if (node?.name === "Array") {
    const children = [...node.getChildren("Object"), ...node.getChildren("Array")];
    return children.flatMap((child) => namedKeys(text, child, elements));
  }
  if (node?.name !== "Object") return [];
  const objects = fitting([...forms, ...elements], createTagReader(text, node));
  const neighbours = objects.flatMap(({ named }) => [...named.keys()]);
  return listEntries(text, node).flatMap(({ key, keyNode, value }) => {
    const types = typesOf(objects, key);
    const below = types.length > 0 ? types : objects.flatMap(({ others }) => others);
    const own = types.length > 0 ? [{ key, from: keyNode.from + 1, to: keyNode.to - 1, neighbours }] : [];
    return [...own, ...namedKeys(text, value, below.flatMap(resolve))];
  });
}

/** Every example request of the specification. */
export const examples: Example[] = specification.endpoints.flatMap((endpoint) => {
  const { body, inherits, examples = {} } = specification.findRequest(endpoint);
  const given = new Map();
  const forms: Resolved[] = [];
  if (body.kind === "value") forms.push(...resolve({ value: body.value, given }));
  if (body.kind === "properties") forms.push(membersOf(body.properties, inherits, given));

  return Object.entries(examples).map(([name, { method_request: head, value = "" }]) => {
    const text = `${head}\n${value}`;
    const keys: NamedKey[] = [];
    for (let node = listRequests(parse(text))[0]?.firstChild; node; node = node.nextSibling) {
      if (isDocument(node)) keys.push(...namedKeys(text, node, forms));
    }
    return { name: `${endpoint.name} ${name}`, text, keys };
  });
});
