import type { SyntaxNode, SyntaxNodeRef, Tree } from "@lezer/common";
import type { Range } from "./source.ts";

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
