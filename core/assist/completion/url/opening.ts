import type { SyntaxNode, Tree } from "@lezer/common";
import { methods } from "../../../language/grammar/methods.ts";
import { isDocument } from "../../../language/requests.ts";
import { type Source, sliceText } from "../../../language/source.ts";
import type { Line } from "../../endpoint.ts";
import type { Completions, Option } from "../option.ts";
import { offering, replacing, type Word, wordAt } from "./word.ts";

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

/** Completes the first word of a line: a method, or under a request line also the name of a header. */
export function completeOpening(
  source: Source,
  tree: Tree,
  offset: number,
  line: Line,
): Completions | undefined {
  const word = wordAt(offset, line.before, line.after, /[^\w-]/);
  const following = line.after.slice(word.rest.length);
  const previous = tokenBefore(tree, line.from);
  if (!/^(?:$|:|\s+(?![\s{["]))/.test(following)) return undefined;
  if (previous && holds(source, previous, line, tree.resolveInner(line.from, 1))) return undefined;

  const hasColon = following.trimStart().startsWith(":");
  const isHeaderLine = previous && word.from < word.to && takesHeader(source, previous, line.from);
  return offering(word, [
    ...(hasColon ? [] : methodOptions(word, following === "" ? " " : "")),
    ...(isHeaderLine ? headerOptions(source, previous, word, hasColon ? "" : ": ") : []),
  ]);
}

/** The last block, or part of a request, that starts before a position. Comments that end before it do not count. */
function tokenBefore(tree: Tree, position: number): SyntaxNode | undefined {
  const lastIn = (parent: SyntaxNode): SyntaxNode | undefined => {
    let node = parent.childBefore(position);
    while (node?.type.isSkipped && node.to < position) node = node.prevSibling;
    return node ?? undefined;
  };
  const block = lastIn(tree.topNode);
  return block?.name === "Request" ? lastIn(block) : block;
}

/** Whether a line lies inside a comment, a string or a body. `first` is the node that starts the line. */
function holds(source: Source, previous: SyntaxNode, line: Line, first: SyntaxNode): boolean {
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

function methodOptions(word: Word, ending: string): Option[] {
  return methods.map((label) => ({
    label,
    kind: "method",
    note: { description: METHODS[label] },
    insertion: replacing(word, label + ending),
  }));
}

function headerOptions(source: Source, previous: SyntaxNode, word: Word, ending: string): Option[] {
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
      insertion: replacing(word, label + ending),
    }));
}
