import type { SyntaxNode, Tree } from "@lezer/common";
import { findUrl, listRequests, readMethod } from "../language/requests.ts";
import { createLineLocator, sliceText } from "../language/source.ts";

export interface OutlineEntry {
  from: number;
  line: number;
  method: string;
  url: string;
  comment: string;
}

/** Only this much of a URL or a comment is shown and searched. */
const LONGEST_TEXT = 2000;

/** The run of comments above a request, on one line and without their marks. */
function readCommentAbove(
  text: string,
  request: SyntaxNode,
  locate: ReturnType<typeof createLineLocator>,
): string {
  const lines: string[] = [];
  let below = request;
  for (let node = request.prevSibling; node?.type.is("Comment"); node = node.prevSibling) {
    const { lineText, column } = locate(node.from);
    const endsOtherText = lineText.slice(0, column - 1).trim() !== "";
    const distance = locate(below.from).line - locate(node.to).line;
    if (endsOtherText || (below !== request && distance > 1)) break;
    lines.push(sliceText(text, node).replace(/\*\/$|^[ \t]*(#+|\/\/+|\/?\*+(?!\/))/gm, ""));
    below = node;
  }
  return lines.reverse().join(" ").replace(/\s+/g, " ").trim().slice(0, LONGEST_TEXT);
}

/** An entry for each request of a text. */
export function readOutline(text: string, tree: Tree): OutlineEntry[] {
  const locate = createLineLocator(text);
  return listRequests(tree).map((request) => ({
    from: request.from,
    line: locate(request.from).line,
    method: readMethod(text, request),
    url: sliceText(text, findUrl(request) ?? { from: 0, to: 0 }).slice(0, LONGEST_TEXT),
    comment: readCommentAbove(text, request, locate),
  }));
}

/** The entries that hold every word of the filter. */
export function filterOutline(entries: OutlineEntry[], filter: string): OutlineEntry[] {
  const words = filter.toLowerCase().split(/\s+/);
  return entries.filter(({ method, url, comment }) => {
    const text = `${method} ${url} ${comment}`.toLowerCase();
    return words.every((word) => text.includes(word));
  });
}
