import type { Text } from "@codemirror/state";
import type { SyntaxNode, Tree } from "@lezer/common";
import { findUrl, listRequests } from "../../../core/language/requests.ts";

export interface OutlineEntry {
  from: number;
  line: number;
  method: string;
  url: string;
  comment: string;
}

/** Of a URL or a comment, only this much is shown and searched. */
const LONGEST_TEXT = 2000;

/** The run of comments above a request, on one line and without their marks. */
function commentAbove(document: Text, request: SyntaxNode): string {
  const lines: string[] = [];
  let below = request;
  for (let node = request.prevSibling; node?.type.is("Comment"); node = node.prevSibling) {
    const line = document.lineAt(node.from);
    const endsOtherText = document.sliceString(line.from, node.from).trim() !== "";
    const distance = document.lineAt(below.from).number - document.lineAt(node.to).number;
    if (endsOtherText || (below !== request && distance > 1)) break;
    lines.push(
      document.sliceString(node.from, node.to).replace(/\*\/$|^[ \t]*(#+|\/\/+|\/?\*+(?!\/))/gm, ""),
    );
    below = node;
  }
  return lines.reverse().join(" ").replace(/\s+/g, " ").trim().slice(0, LONGEST_TEXT);
}

export function outlineOf(document: Text, tree: Tree): OutlineEntry[] {
  const text = (node: SyntaxNode | null | undefined): string =>
    node ? document.sliceString(node.from, Math.min(node.to, node.from + LONGEST_TEXT)) : "";
  return listRequests(tree).map((request) => ({
    from: request.from,
    line: document.lineAt(request.from).number,
    method: text(request.firstChild).toUpperCase(),
    url: text(findUrl(request)),
    comment: commentAbove(document, request),
  }));
}

/** The entries that hold every word of the filter. */
export function matching(entries: OutlineEntry[], filter: string): OutlineEntry[] {
  const words = filter.toLowerCase().split(/\s+/);
  return entries.filter(({ method, url, comment }) => {
    const text = `${method} ${url} ${comment}`.toLowerCase();
    return words.every((word) => text.includes(word));
  });
}
