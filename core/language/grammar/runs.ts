import { IterMode, NodeProp, type NodeSet, NodeType, Tree, type TreeFragment } from "@lezer/common";
import { nodeIds } from "./nodes.ts";
import type { Scanner } from "./scanner.ts";

/** A body, object or array is cut into runs of about this many characters, once it has passed that length. */
export const runLength: number = 4096;

/** The documents of a body, or the members of an object or array. */
export interface Sequence {
  /** Whatever the parse of an item depends on besides its text. A run is reused only in the same context. */
  context: string;
  takeItem(): void;
  /** Where the next item starts if it follows with nothing unusual in between, else -1. */
  nextItem(): number;
}

/** Marks a run, as opposed to a node that balancing made. `reach` is how far past its end the parser looked. */
const runInfo = new NodeProp<{ reach: number; context: string }>({ perNode: true });

/** After strict JSON the parser looks at the next token's first two characters, and no further. */
const PLAIN_REACH = 2;

/** The runs of the earlier trees that no edit has touched, by their position in the new text. */
function findIntactRuns(fragments: readonly TreeFragment[], from: number, to: number): Map<number, Tree> {
  const runs = new Map<number, Tree>();
  for (const fragment of fragments) {
    if (fragment.to <= from || fragment.from >= to) continue;
    fragment.tree.iterate({
      from: Math.max(from, fragment.from) + fragment.offset,
      to: Math.min(to, fragment.to) + fragment.offset,
      mode: IterMode.IncludeAnonymous | IterMode.ExcludeBuffers,
      enter({ tree, from: oldFrom, to: oldTo }) {
        const reach = tree?.prop(runInfo)?.reach;
        if (!tree || reach === undefined) return true;
        const start = oldFrom - fragment.offset;
        const isIntact = start >= fragment.from && oldTo - fragment.offset + reach <= fragment.to;
        if (isIntact) runs.set(start, tree);
        return !isIntact;
      },
    });
  }
  return runs;
}

/**
 * Groups the items of a long sequence into nodes that cursors pass through unseen, so that an edit in a bulk
 * request of thousands of lines, or in a document of megabytes, has only its own run parsed again.
 */
export class Runs {
  /** The runs that `scanner.nodes` refers to by index, as `Tree.build` wants them. */
  readonly trees: Tree[] = [];
  readonly #scanner: Scanner;
  readonly #nodeSet: NodeSet;
  readonly #findEarlierRun: (position: number, context: string) => Tree | undefined;

  /** The scanner's text starts at `offset` in the input. */
  constructor(scanner: Scanner, offset: number, nodeSet: NodeSet, fragments: readonly TreeFragment[]) {
    this.#scanner = scanner;
    this.#nodeSet = nodeSet;
    let earlier: Map<number, Tree> | undefined;
    this.#findEarlierRun = (position, context) => {
      earlier ??= findIntactRuns(fragments, offset + position, offset + scanner.text.length);
      const run = earlier.get(offset + position);
      return run?.prop(runInfo)?.context === context ? run : undefined;
    };
  }

  /** Takes the item that starts here, and those that directly follow it, as one node. */
  take(sequence: Sequence): void {
    const scanner = this.#scanner;
    const from = scanner.position;
    const earlier = this.#findEarlierRun(from, sequence.context);
    const run = earlier ?? this.#parse(sequence);
    scanner.position = from + run.length;
    scanner.lastEnd = scanner.position;
    scanner.reach = Math.max(scanner.reach, scanner.position + (earlier?.prop(runInfo)?.reach ?? 0));
    scanner.nodes.push(this.trees.push(run) - 1, from, scanner.position, -1);
  }

  #parse(sequence: Sequence): Tree {
    const scanner = this.#scanner;
    const { nodes: outerNodes, reach: outerReach, plain: outerPlain, position: start } = scanner;
    scanner.nodes = [];
    scanner.reach = start;
    const isPlain = this.#takeItems(sequence);
    const next = scanner.afterSpace(scanner.position);
    if (isPlain) scanner.reach = Math.max(scanner.reach, next + PLAIN_REACH);
    else scanner.touch(next);

    const { nodes: buffer, lastEnd: end } = scanner;
    const reach = scanner.reachPast(end);
    scanner.nodes = outerNodes;
    scanner.reach = Math.max(scanner.reach, outerReach);
    scanner.plain = outerPlain;
    const length = end - start;
    const built = Tree.build({
      buffer,
      reused: this.trees,
      nodeSet: this.#nodeSet,
      topID: nodeIds.Request,
      start,
      length,
    });
    return new Tree(NodeType.none, built.children, built.positions, length, [
      [runInfo, { reach, context: sequence.context }],
    ]);
  }

  /** Whether all of them were strict JSON. */
  #takeItems({ context, takeItem, nextItem }: Sequence): boolean {
    const scanner = this.#scanner;
    const limit = scanner.position + runLength;
    let isPlain = true;
    for (;;) {
      scanner.plain = true;
      takeItem();
      isPlain &&= scanner.plain;
      const next = nextItem();
      if (next < 0 || next >= limit || this.#findEarlierRun(next, context)) return isPlain;
      const comma = scanner.afterSpace(scanner.position);
      if (comma < next) scanner.add(nodeIds[","], comma, comma + 1);
      scanner.position = next;
    }
  }
}
