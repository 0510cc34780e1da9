import { IterMode, NodeProp, type NodeSet, NodeType, Tree, type TreeFragment } from "@lezer/common";
import { isOpener, takeDocument } from "./json.ts";
import { nodeIds } from "./nodes.ts";
import type { Scanner } from "./scanner.ts";

/** A body is cut into runs of about this many characters, once it has passed that length. */
export const runLength: number = 4096;

/** Marks a run, as opposed to a node that balancing made. Its value is how far past its end the parser looked. */
const runReach = new NodeProp<number>({ perNode: true });

/** The runs of the earlier trees that no edit has touched, by their position in the new text. */
function intactRuns(fragments: readonly TreeFragment[], from: number, to: number): Map<number, Tree> {
  const runs = new Map<number, Tree>();
  for (const fragment of fragments) {
    if (fragment.to <= from || fragment.from >= to) continue;
    fragment.tree.iterate({
      from: Math.max(from, fragment.from) + fragment.offset,
      to: Math.min(to, fragment.to) + fragment.offset,
      mode: IterMode.IncludeAnonymous | IterMode.ExcludeBuffers,
      enter({ tree, type, from: oldFrom, to: oldTo }) {
        const reach = tree?.prop(runReach);
        if (!tree || reach === undefined)
          return type.isAnonymous || type.isTop || type.id === nodeIds.Request;
        const start = oldFrom - fragment.offset;
        if (start >= fragment.from && oldTo - fragment.offset + reach <= fragment.to) runs.set(start, tree);
        return false;
      },
    });
  }
  return runs;
}

/**
 * Groups the documents of a long body into nodes that cursors pass through unseen, so that an edit in a bulk
 * request of thousands of lines has only its own run parsed again.
 */
export class Runs {
  /** The runs that `scanner.nodes` refers to by index, as `Tree.build` wants them. */
  readonly trees: Tree[] = [];
  readonly #scanner: Scanner;
  readonly #nodeSet: NodeSet;
  readonly #earlierAt: (position: number) => Tree | undefined;

  /** The scanner's text starts at `offset` in the input. */
  constructor(scanner: Scanner, offset: number, nodeSet: NodeSet, fragments: readonly TreeFragment[]) {
    this.#scanner = scanner;
    this.#nodeSet = nodeSet;
    let earlier: Map<number, Tree> | undefined;
    this.#earlierAt = (position) => {
      earlier ??= intactRuns(fragments, offset + position, offset + scanner.text.length);
      return earlier.get(offset + position);
    };
  }

  /** Takes the document that starts here, and those that directly follow it, as one node. */
  take(shallow: boolean): void {
    const scanner = this.#scanner;
    const from = scanner.position;
    const run = this.#earlierAt(from) ?? this.#parse(shallow);
    scanner.position = from + run.length;
    scanner.lastEnd = scanner.position;
    scanner.reach = Math.max(scanner.reach, scanner.position + (run.prop(runReach) ?? 0));
    scanner.nodes.push(this.trees.push(run) - 1, from, scanner.position, -1);
  }

  #parse(shallow: boolean): Tree {
    const scanner = this.#scanner;
    const { nodes: outerNodes, position: start } = scanner;
    scanner.nodes = [];
    do {
      takeDocument(scanner, shallow);
      scanner.position = scanner.afterSpace(scanner.position);
    } while (
      isOpener(scanner.code) &&
      scanner.position < start + runLength &&
      !this.#earlierAt(scanner.position)
    );
    scanner.touch(scanner.position);
    const { nodes: buffer, lastEnd: end } = scanner;
    scanner.nodes = outerNodes;
    const length = end - start;
    const built = Tree.build({ buffer, nodeSet: this.#nodeSet, topID: nodeIds.Request, start, length });
    return new Tree(NodeType.none, built.children, built.positions, length, [
      [runReach, scanner.reach - end],
    ]);
  }
}
