import type { SyntaxNode, Tree } from "@lezer/common";
import { methods } from "../../language/grammar/lexicon.ts";
import { findUrl, isDocument } from "../../language/requests.ts";
import { type Source, sliceText } from "../../language/source.ts";
import { findEndpoint, type Line, readLine } from "../endpoint.ts";
import type { Completions, Cursor, Option } from "./option.ts";
import { completePath, completeQuery, offer, readUrlWord, replaceWith, type UrlWord } from "./url.ts";

const METHODS: Record<string, string> = {
  GET: "Read or search.",
  POST: "Add a document, or run an action.",
  PUT: "Create or replace something under a name.",
  DELETE: "Remove something.",
  HEAD: "Ask whether something exists.",
  PATCH: "Change a part of something.",
  OPTIONS: "Ask which methods a path takes.",
};

const HEADERS: Record<string, string> = {
  Accept: "The format of the response, such as application/yaml.",
  Authorization: "The credentials to send this request with.",
  "Content-Type": "The format of the body.",
  "Elastic-Api-Version": "The dated version of a serverless or Kibana API, such as 2023-10-31.",
  "X-Opaque-Id": "A label by which to find this request in tasks and logs.",
};

/** Completes what stands before a body: the method, the path, parameters and the names of headers. */
export function completeHead(cursor: Cursor): Completions | undefined {
  const { source, tree, offset, api } = cursor;
  const line = readLine(source, offset);
  if (!line) return undefined;
  if (/^[\w-]*$/.test(line.before)) return completeFirstWord(cursor, line);

  const method = tree.resolveInner(line.from, 1);
  const request = method.parent;
  if (method.name !== "Method" || !request) return undefined;
  const name = sliceText(source, method);
  const url = findUrl(request);
  if (!url) {
    const isBare = source.slice(method.to, offset).trim() === "";
    return isBare ? completePath(cursor, name, { from: offset, to: offset }) : undefined;
  }
  const path = url.firstChild;
  if (!path || offset < url.from || offset > url.to) return undefined;
  if (offset <= path.to) return completePath(cursor, name, path);
  const query = url.getChild("Query");
  const match = findEndpoint(source, request, api);
  return query && match ? completeQuery(cursor, query, match) : undefined;
}

/** Completes the first word of a line: a method, or under a request line also the name of a header. */
function completeFirstWord({ source, tree, offset }: Cursor, line: Line): Completions | undefined {
  const word = readUrlWord(offset, line.before, line.after, /[^\w-]/);
  const following = line.after.slice(word.rest.length);
  const previous = findTokenBefore(tree, line.from);
  if (!/^(?:$|:|\s+(?![\s{["]))/.test(following)) return undefined;
  if (previous && isInsideText(source, previous, line, tree.resolveInner(line.from, 1))) return undefined;

  const hasColon = following.trimStart().startsWith(":");
  const isHeaderLine = previous && word.from < word.to && takesHeader(source, previous, line.from);
  return offer(word, [
    ...(hasColon ? [] : listMethodOptions(word, following === "" ? " " : "")),
    ...(isHeaderLine ? listHeaderOptions(source, previous, word, hasColon ? "" : ": ") : []),
  ]);
}

/** The last block, or part of a request, that starts before a position. Comments that end before it do not count. */
function findTokenBefore(tree: Tree, position: number): SyntaxNode | undefined {
  const findLast = (parent: SyntaxNode): SyntaxNode | undefined => {
    let node = parent.childBefore(position);
    while (node?.type.isSkipped && node.to < position) node = node.prevSibling;
    return node ?? undefined;
  };
  const block = findLast(tree.topNode);
  return block?.name === "Request" ? findLast(block) : block;
}

/** Whether a line lies inside a comment, a string or a body. `first` is the node that starts the line. */
function isInsideText(source: Source, previous: SyntaxNode, line: Line, first: SyntaxNode): boolean {
  if (previous.name === "Stray") {
    return previous.to > line.from && /\/\*|"""/.test(source.slice(previous.from, line.from));
  }
  if (previous.to > line.from) return true;
  const isUnclosed = isDocument(previous)
    ? previous.name !== "Variable" && !["}", "]"].includes(previous.lastChild?.name ?? "")
    : previous.name === "UnclosedComment";
  // In a body, an indented `post` is on its way to `post_filter`.
  return isUnclosed && (first.name !== "Method" || line.isIndented);
}

function takesHeader(source: Source, previous: SyntaxNode, position: number): boolean {
  if (previous.name !== "Url" && previous.name !== "Header") return false;
  const between = source.slice(previous.to, position).split(/\r\n?|\n/);
  return between.slice(1, -1).every((text) => text.trim() !== "");
}

function listMethodOptions(word: UrlWord, ending: string): Option[] {
  return methods.map((label) => ({
    label,
    kind: "method",
    note: { description: METHODS[label] },
    insertion: replaceWith(word, label + ending),
  }));
}

function listHeaderOptions(source: Source, previous: SyntaxNode, word: UrlWord, ending: string): Option[] {
  const present = new Set<string>();
  for (let node = previous.parent?.firstChild; node && !isDocument(node); node = node.nextSibling) {
    const name = node.name === "Header" && node.from !== word.from && node.firstChild;
    if (name) present.add(sliceText(source, name).toLowerCase());
  }
  return Object.entries(HEADERS)
    .filter(([label]) => !present.has(label.toLowerCase()))
    .map(([label, description]) => ({
      label,
      kind: "header",
      note: { description },
      insertion: replaceWith(word, label + ending),
    }));
}
