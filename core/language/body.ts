import type { SyntaxNode, SyntaxNodeRef } from "@lezer/common";
import { compactJson } from "../json/compact.ts";
import { isBranch } from "./grammar/nodes.ts";
import { type Source, sliceText } from "./source.ts";
import { listReferences, type Variables } from "./variables.ts";

const escapeText = (text: string): string => JSON.stringify(text).slice(1, -1);
const escapeLiteral = (text: string): string => escapeText(text.replace(/\r\n?/g, "\n"));

function literalString(text: string, from: number, variables: Variables): string {
  let result = "";
  let done = 3;
  // Line ends are made uniform around the variables, so that their values stay as they are.
  for (const reference of listReferences(text, from)) {
    const value = variables.resolve(reference);
    if (!value) continue;
    result += escapeLiteral(text.slice(done, reference.from - from)) + escapeText(value.text);
    done = reference.to - from;
  }
  return `"${result}${escapeLiteral(text.slice(done, -3))}"`;
}

export function tokenOnWire(text: string, { name, from }: SyntaxNodeRef, variables: Variables): string {
  if (name === "PlainDocument") return compactJson(text);
  if (text.startsWith('"""')) return literalString(text, from, variables);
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
export function eachWireToken(
  source: Source,
  document: SyntaxNode,
  variables: Variables,
  visit: (wire: string, token: SyntaxNodeRef) => void,
): void {
  const text = sliceText(source, document);
  document.cursor().iterate((node) => {
    if (isBranch(node) || node.type.isSkipped) return;
    visit(tokenOnWire(text.slice(node.from - document.from, node.to - document.from), node, variables), node);
  });
}

/** A document on one line, without its newline. */
export function documentOnWire(source: Source, document: SyntaxNode, variables: Variables): string {
  if (document.name === "PlainDocument") return compactJson(sliceText(source, document));
  const tokens: string[] = [];
  eachWireToken(source, document, variables, (wire) => tokens.push(wire));
  return tokens.join("");
}
