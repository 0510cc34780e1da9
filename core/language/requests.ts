import type { SyntaxNode, Tree } from "@lezer/common";
import { type Source, textOf } from "./source.ts";

/** The requests, comments and stray text that touch the range, its ends included. */
export function blocksIn(tree: Tree, from = 0, to: number = tree.length): SyntaxNode[] {
  const blocks: SyntaxNode[] = [];
  let block = tree.topNode.childAfter(from - 1);
  for (; block && block.from <= to; block = block.nextSibling) blocks.push(block);
  return blocks;
}

export function requestsIn(tree: Tree, from = 0, to: number = tree.length): SyntaxNode[] {
  return blocksIn(tree, from, to).filter((block) => block.name === "Request");
}

export function requestAt(tree: Tree, position: number): SyntaxNode | undefined {
  return requestsIn(tree, position, position)[0];
}

/** In upper case. */
export function methodOf(source: Source, request: SyntaxNode): string {
  return textOf(source, request.firstChild ?? request).toUpperCase();
}

/** Unlike `getChild`, this does not visit every document of a long body. */
export function urlOf(request: SyntaxNode): SyntaxNode | undefined {
  const afterMethod = request.firstChild?.nextSibling;
  return afterMethod?.name === "Url" ? afterMethod : undefined;
}

const documentNames = new Set(["Object", "Array", "Variable", "PlainDocument"]);

export function isDocument(childOfRequest: SyntaxNode): boolean {
  return documentNames.has(childOfRequest.name);
}

/** The documents of a request's body. */
export function documentsOf(request: SyntaxNode): SyntaxNode[] {
  const documents: SyntaxNode[] = [];
  for (let child = request.firstChild; child; child = child.nextSibling) {
    if (isDocument(child)) documents.push(child);
  }
  return documents;
}
