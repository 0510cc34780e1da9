import { NodeProp, NodeSet, NodeType } from "@lezer/common";

/**
 * The tree:
 *
 *     Script   = (Request | comment | error)*
 *     Request  = Method Url(Path Query?) Header(HeaderName HeaderValue?)* (Object | Array | Variable)*
 *     Object   = "{" Property(PropertyName ":" value) ("," Property)* "}"
 *     Array    = "[" value ("," value)* "]"
 *     value    = Object | Array | String | TripleString | Number | Boolean | Null | Variable
 *
 * Comments and errors may stand anywhere. A shallow parse gives a PlainDocument leaf for a document
 * that is strict JSON without variables.
 */
const syntaxNames = [
  "Script",
  "Request",
  "Method",
  "Url",
  "Path",
  "Query",
  "Header",
  "HeaderName",
  "HeaderValue",
  "PlainDocument",
  "Object",
  "Array",
  "Property",
  "PropertyName",
  "String",
  "TripleString",
  "Number",
  "Boolean",
  "Null",
  "Variable",
  "LineComment",
  "BlockComment",
  "{",
  "}",
  "[",
  "]",
  ",",
  ":",
] as const;

/** Each kind of error is a node type, so errors are reused with the rest of an incremental parse. */
const errorNames = [
  "MissingUrl",
  "MissingComma",
  "MissingColon",
  "MissingKey",
  "MissingValue",
  "TrailingComma",
  "Unexpected",
  "UnquotedKey",
  "InvalidValue",
  "WrongQuotes",
  "InvalidEscape",
  "ControlCharacter",
  "UnclosedString",
  "UnclosedBracket",
  "UnclosedComment",
  "TooDeep",
  "Stray",
  "OrphanBody",
] as const;

export type ErrorName = (typeof errorNames)[number];
export type NodeName = (typeof syntaxNames)[number] | ErrorName;

const names: readonly NodeName[] = [...syntaxNames, ...errorNames];

const branchNames = new Set<string>(["Object", "Array", "Property"] satisfies NodeName[]);

/** Whether a node of a document only groups tokens, and has no text of its own. */
export function isBranch({ name }: { name: string }): boolean {
  return branchNames.has(name);
}

export const nodeIds = Object.fromEntries(names.map((name, id) => [name, id])) as Record<NodeName, number>;

export const nodeSet: NodeSet = new NodeSet(
  names.map((name, id) =>
    NodeType.define({
      id,
      name,
      top: name === "Script",
      error: id >= syntaxNames.length,
      skipped: name.endsWith("Comment") && id < syntaxNames.length,
    }),
  ),
).extend(
  // TooDeep is a bracket that pairs with nothing, or the editor would look up each bracket inside it.
  NodeProp.closedBy.add({ "{": ["}"], "[": ["]"], TooDeep: [] }),
  NodeProp.openedBy.add({ "}": ["{"], "]": ["["], TooDeep: [] }),
  NodeProp.group.add({ "LineComment BlockComment": ["Comment"] }),
);
