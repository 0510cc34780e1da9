import type { SyntaxNode, SyntaxNodeRef, Tree } from "@lezer/common";
import { parse } from "./parser.ts";
import { type Range, type Source, sliceText } from "./source.ts";

/** The requests, comments and stray text that touch the range, its ends included. */
export function listBlocks(tree: Tree, from = 0, to: number = tree.length): SyntaxNode[] {
  const blocks: SyntaxNode[] = [];
  let block = tree.topNode.childAfter(from - 1);
  for (; block && block.from <= to; block = block.nextSibling) blocks.push(block);
  return blocks;
}

export function listRequests(tree: Tree, from = 0, to: number = tree.length): SyntaxNode[] {
  return listBlocks(tree, from, to).filter((block) => block.name === "Request");
}

export function findRequest(tree: Tree, position: number): SyntaxNode | undefined {
  return listRequests(tree, position, position)[0];
}

/** In upper case. */
export function readMethod(source: Source, request: SyntaxNode): string {
  return sliceText(source, request.firstChild ?? request).toUpperCase();
}

/** Unlike `getChild`, this does not visit every document of a long body. */
export function findUrl(request: SyntaxNode): SyntaxNode | undefined {
  const afterMethod = request.firstChild?.nextSibling;
  return afterMethod?.name === "Url" ? afterMethod : undefined;
}

/** The nearest sibling that is neither a comment nor the mark of something missing. */
export function findSibling(node: SyntaxNode, side: "prevSibling" | "nextSibling"): SyntaxNode | undefined {
  let sibling = node[side];
  while (sibling && (sibling.type.isSkipped || sibling.from === sibling.to)) sibling = sibling[side];
  return sibling ?? undefined;
}

const documentNames = new Set(["Object", "Array", "Variable", "PlainDocument"]);

export function isDocument(childOfRequest: SyntaxNode): boolean {
  return documentNames.has(childOfRequest.name);
}

/** The documents of a request's body. */
export function listDocuments(request: SyntaxNode): SyntaxNode[] {
  const documents: SyntaxNode[] = [];
  for (let child = request.firstChild; child; child = child.nextSibling) {
    if (isDocument(child)) documents.push(child);
  }
  return documents;
}

/** Visits nodes in order. When `enter` returns false, the node's children are passed over. */
export type Walk = (
  enter: (node: SyntaxNodeRef) => boolean | undefined,
  leave?: (node: SyntaxNodeRef) => void,
) => void;

export function walkOver(node: SyntaxNode): Walk {
  return (enter, leave) => node.cursor().iterate(enter, leave);
}

/** Only the nodes that touch the range, at a cost that does not depend on what lies outside it. */
export function walkWithin(tree: Tree, { from, to }: Range): Walk {
  return (enter, leave) => tree.iterate({ from, to, enter, leave });
}

/** Also `Proxy-Authorization`, `es-secondary-authorization` and the like. */
const mention = /authorization[ \t]*:/i;
const commentedOut = /(authorization[ \t]*:)(?:(?!\*\/).)*/gi;

/**
 * The text without the values of its Authorization headers, commented out or not. Each such header becomes
 * a comment, so the request sends everything else as before.
 */
export function removeAuthorization(text: string): string {
  if (!mention.test(text)) return text;
  let result = "";
  let done = 0;
  parse(text, { shallow: true }).iterate({
    enter({ node }): void {
      const isComment = node.name.endsWith("Comment");
      if (!isComment && node.name !== "Header") return;
      const typed = sliceText(text, node);
      const name = typed.slice(0, typed.indexOf(":") + 1);
      if (!mention.test(isComment ? typed : name)) return;
      result += text.slice(done, node.from);
      result += isComment ? typed.replace(commentedOut, "$1 not stored ") : `/* ${name} not stored */`;
      done = node.to;
    },
  });
  return result + text.slice(done);
}
