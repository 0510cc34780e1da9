import { NodeProp, Tree, type TreeFragment } from "@lezer/common";
import { nodeIds } from "./grammar/nodes.ts";

export interface PlacedTree {
  tree: Tree;
  from: number;
}

const groupReach = new WeakMap<Tree, number>();

function childrenOf({ tree, from }: PlacedTree): PlacedTree[] {
  return tree.children.flatMap((child, index) =>
    child instanceof Tree ? { tree: child, from: from + (tree.positions[index] ?? 0) } : [],
  );
}

/** How far from its start the parser looked for a block, or for a group of blocks that balancing made. */
function reachOf(tree: Tree): number {
  if (!tree.type.isAnonymous) return tree.length + (tree.prop(NodeProp.lookAhead) ?? 0);
  const reach =
    groupReach.get(tree) ??
    Math.max(...childrenOf({ tree, from: 0 }).map((child) => child.from + reachOf(child.tree)));
  groupReach.set(tree, reach);
  return reach;
}

/**
 * The request at `from` in an earlier tree, and the blocks after it, as far as no edit has touched them.
 * Whole groups are taken at once, so the work does not grow with the length of the file.
 */
export function reusableBlocks(fragments: readonly TreeFragment[], from: number): PlacedTree[] {
  const fragment = fragments.find((candidate) => candidate.from <= from && from < candidate.to);
  const first = fragment?.tree.topNode.childAfter(from + fragment.offset);
  if (!fragment || first?.type.id !== nodeIds.Request || first.from - fragment.offset !== from) return [];

  const found: PlacedTree[] = [];
  const takeAll = (block: PlacedTree): boolean => {
    if (block.from + block.tree.length <= from) return true;
    const isIntact = block.from >= from && block.from + reachOf(block.tree) <= fragment.to;
    if (isIntact) found.push(block);
    return isIntact || (block.tree.type.isAnonymous && childrenOf(block).every(takeAll));
  };
  childrenOf({ tree: fragment.tree, from: -fragment.offset }).every(takeAll);
  return found;
}
