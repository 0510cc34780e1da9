import type { SyntaxNode } from "@lezer/common";
import { eachWireToken } from "./body.ts";
import { parse } from "./parser.ts";
import { listDocuments } from "./requests.ts";
import { type Source, sliceText } from "./source.ts";
import { type VariableContext, Variables } from "./variables.ts";

const encoder = new TextEncoder();

/** How many characters of `text` fit in `bytes` bytes of UTF-8. */
function charactersIn(text: string, bytes: number): number {
  return encoder.encodeInto(text, new Uint8Array(bytes)).read;
}

/**
 * The place in the source of a `[line:column]` in a cluster's error. The engines count from 1, in bytes of the
 * wire body. A token that changed on its way to the wire maps to its start.
 */
export function sourcePosition(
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
    else position = token.from + (wire === sliceText(text, token) ? charactersIn(wire, bytesLeft) : 0);
  });
  return request.from + (position ?? document.to - 1);
}
