import type { SyntaxNode, SyntaxNodeRef } from "@lezer/common";
import { compactJson } from "../json/tokens.ts";
import { isBranch } from "./grammar/nodes.ts";
import { parse } from "./parser.ts";
import { listDocuments } from "./requests.ts";
import { type Source, sliceText } from "./source.ts";
import { listReferences, type VariableContext, Variables } from "./variables.ts";

const escapeText = (text: string): string => JSON.stringify(text).slice(1, -1);
const escapeLiteral = (text: string): string => escapeText(text.replace(/\r\n?/g, "\n"));

export function encodeToken(text: string, { name, from }: SyntaxNodeRef, variables: Variables): string {
  if (name === "PlainDocument") return compactJson(text);
  // Line ends are made uniform around the variables, so that their values stay as they are.
  if (text.startsWith('"""'))
    return `"${variables.substitute(text.slice(3, -3), from + 3, escapeText, escapeLiteral)}"`;
  const [reference] = listReferences(text, from);
  if (!reference) return text;
  const isBare = reference.from === from;
  const isWholeValue = name === "String" && reference.to - reference.from === text.length - 2;
  if (!isBare && !isWholeValue) return variables.substitute(text, from, escapeText);
  const value = variables.resolve(reference, isBare);
  if (!value) return text;
  return name === "PropertyName" ? JSON.stringify(value.text) : value.json;
}

/** Calls `visit` with the wire text and the node of each token of a document that has no syntax error. */
function eachWireToken(
  source: Source,
  document: SyntaxNode,
  variables: Variables,
  visit: (wire: string, token: SyntaxNodeRef) => void,
): void {
  const text = sliceText(source, document);
  document.cursor().iterate((node) => {
    if (isBranch(node) || node.type.isSkipped) return;
    visit(encodeToken(text.slice(node.from - document.from, node.to - document.from), node, variables), node);
  });
}

/** A document on one line, without its newline. */
export function encodeDocument(source: Source, document: SyntaxNode, variables: Variables): string {
  if (document.name === "PlainDocument") return compactJson(sliceText(source, document));
  const tokens: string[] = [];
  eachWireToken(source, document, variables, (wire) => tokens.push(wire));
  return tokens.join("");
}

const encoder = new TextEncoder();

/** How many characters of `text` fit in `bytes` bytes of UTF-8. */
function countCharacters(text: string, bytes: number): number {
  return encoder.encodeInto(text, new Uint8Array(bytes)).read;
}

/**
 * Maps the `[line:column]` of a cluster's error to a position in the source. The engines count from 1, in
 * bytes of the body that was sent. A token that was sent in another form maps to its start.
 */
export function findSourcePosition(
  source: Source,
  request: SyntaxNode,
  context: VariableContext,
  line: number,
  column: number,
): number | undefined {
  // The request is read again because its tree may be shallow.
  const text = sliceText(source, request);
  const reread = parse(text).topNode.firstChild;
  const document = reread && listDocuments(reread)[line - 1];
  if (!document) return undefined;
  let bytesLeft = Math.max(0, column - 1);
  let position: number | undefined;
  eachWireToken(text, document, new Variables(context, []), (wire, token) => {
    if (position !== undefined) return;
    const { length } = encoder.encode(wire);
    if (bytesLeft >= length) bytesLeft -= length;
    else position = token.from + (wire === sliceText(text, token) ? countCharacters(wire, bytesLeft) : 0);
  });
  return request.from + (position ?? document.to - 1);
}
