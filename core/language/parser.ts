import {
  type Input,
  NodeProp,
  type NodePropSource,
  type NodeSet,
  NodeType,
  Parser,
  type PartialParse,
  type SyntaxNode,
  Tree,
  type TreeFragment,
} from "@lezer/common";
import { takeBlock } from "./grammar/blocks.ts";
import { nodeIds, nodeSet } from "./grammar/nodes.ts";
import { Runs } from "./grammar/runs.ts";
import { type Dialect, Scanner } from "./grammar/scanner.ts";

export interface ParseOptions {
  /** Makes each document of strict JSON a single node. That is enough for sending, and much faster for bulk bodies. */
  shallow?: boolean;
  /** "docs" is the dialect of tested documentation, in which a bare `$name.path` is a variable too. */
  dialect?: Dialect;
}

interface ParserConfig extends ParseOptions {
  nodeSet: NodeSet;
  /** How much text is read at first. Reading all of an editor's document would be slow. */
  window: number;
  /** False if the mark does not occur at `from` or later. This saves reading the rest of a file under an unclosed `"""`. */
  mayHold?: (input: Input, mark: string, from: number) => boolean;
}

interface PositionedTree {
  tree: Tree;
  from: number;
}

const groupReach = new WeakMap<Tree, number>();

function listChildren({ tree, from }: PositionedTree): PositionedTree[] {
  return tree.children.flatMap((child, index) =>
    child instanceof Tree ? { tree: child, from: from + (tree.positions[index] ?? 0) } : [],
  );
}

/** How far from its start the parser looked for a block, or for a group of blocks that balancing made. */
function measureReach(tree: Tree): number {
  if (!tree.type.isAnonymous) return tree.length + (tree.prop(NodeProp.lookAhead) ?? 0);
  const reach =
    groupReach.get(tree) ??
    Math.max(...listChildren({ tree, from: 0 }).map((child) => child.from + measureReach(child.tree)));
  groupReach.set(tree, reach);
  return reach;
}

/**
 * The request at `from` in an earlier tree, and the blocks after it, as far as no edit has touched them.
 * Whole groups are taken at once, so the work does not grow with the length of the file.
 */
function findReusableBlocks(fragments: readonly TreeFragment[], from: number): PositionedTree[] {
  const fragment = fragments.find((candidate) => candidate.from <= from && from < candidate.to);
  const first = fragment?.tree.topNode.childAfter(from + fragment.offset);
  if (!fragment || first?.type.id !== nodeIds.Request || first.from - fragment.offset !== from) return [];

  const found: PositionedTree[] = [];
  const takeAll = (block: PositionedTree): boolean => {
    if (block.from + block.tree.length <= from) return true;
    const isIntact = block.from >= from && block.from + measureReach(block.tree) <= fragment.to;
    if (isIntact) found.push(block);
    return isIntact || (block.tree.type.isAnonymous && listChildren(block).every(takeAll));
  };
  listChildren({ tree: fragment.tree, from: -fragment.offset }).every(takeAll);
  return found;
}

/** One run over a text. The unit of work, and of reuse from earlier trees, is a request. */
class Parse implements PartialParse {
  parsedPos = 0;
  stoppedAt: number | null = null;
  readonly #config: ParserConfig;
  readonly #input: Input;
  readonly #fragments: readonly TreeFragment[];
  readonly #blocks: Tree[] = [];
  readonly #positions: number[] = [];
  #scanner = new Scanner("", true);
  /** Where the scanner's text starts in the input. */
  #offset = 0;

  constructor(config: ParserConfig, input: Input, fragments: readonly TreeFragment[]) {
    this.#config = config;
    this.#input = input;
    this.#fragments = fragments;
  }

  stopAt(position: number): void {
    this.stoppedAt = position;
  }

  advance(): Tree | null {
    if (this.parsedPos < Math.min(this.#input.length, this.stoppedAt ?? Number.POSITIVE_INFINITY)) {
      if (this.parsedPos >= this.#offset + this.#scanner.text.length) this.#read(this.#config.window);
      while (!this.#nextBlock()) {
        const available = this.#offset + this.#scanner.text.length - this.parsedPos;
        this.#read(Math.max(this.#config.window, available * 8));
      }
      return null;
    }
    return this.takeTree().balance();
  }

  /** The blocks that were found since the last call. */
  takeTree(): Tree {
    const type = this.#config.nodeSet.types[nodeIds.Script] ?? NodeType.none;
    return new Tree(type, this.#blocks.splice(0), this.#positions.splice(0), this.parsedPos);
  }

  #read(length: number): void {
    this.#offset = this.parsedPos;
    const text = this.#input.read(this.#offset, Math.min(this.#input.length, this.#offset + length));
    this.#scanner = new Scanner(text, this.#offset === 0, this.#config.dialect);
    const end = this.#offset + text.length;
    this.#scanner.mayFollow = (mark) =>
      this.#config.mayHold?.(this.#input, mark, end - mark.length + 1) ?? true;
  }

  /** False if the block cannot be decided without more text. */
  #nextBlock(): boolean {
    const scanner = this.#scanner;
    const hasAllText = this.#offset + scanner.text.length === this.#input.length;
    const from = scanner.afterSpace(this.parsedPos - this.#offset);
    if (from === scanner.text.length) {
      if (hasAllText) this.parsedPos = this.#input.length;
      return hasAllText;
    }
    if (scanner.methodEnd(from) >= 0 && this.#reuse(this.#offset + from)) return true;
    scanner.position = from;
    scanner.reach = from;
    scanner.reachesEnd = false;
    const runs = new Runs(scanner, this.#offset, this.#config.nodeSet, this.#fragments);
    const topID = takeBlock(scanner, runs, this.#config.shallow ?? false);
    if (scanner.reach > scanner.text.length && !hasAllText) return false;
    const { nodes: buffer, position: to } = scanner;
    const built = Tree.build({
      buffer,
      reused: runs.trees,
      nodeSet: this.#config.nodeSet,
      topID,
      start: from,
      length: to - from,
    });
    const block = new Tree(built.type, built.children, built.positions, to - from, [
      [NodeProp.lookAhead, scanner.reachPast(to)],
    ]);
    this.#append(block, this.#offset + from);
    return true;
  }

  #reuse(from: number): boolean {
    const blocks = findReusableBlocks(this.#fragments, from);
    for (const block of blocks) this.#append(block.tree, block.from);
    return blocks.length > 0;
  }

  #append(block: Tree, from: number): void {
    this.#blocks.push(block);
    this.#positions.push(from);
    this.parsedPos = from + block.length;
  }
}

/**
 * The one parser, behind Lezer's interface. It is written by hand because recovery is part of the language:
 * an error ends at the next request line, and each mistake is named.
 */
export class RequestParser extends Parser {
  readonly #config: ParserConfig;

  constructor(config: Partial<ParserConfig> = {}) {
    super();
    this.#config = { nodeSet, window: 8192, ...config };
  }

  withProps(...props: NodePropSource[]): RequestParser {
    return new RequestParser({ ...this.#config, nodeSet: this.#config.nodeSet.extend(...props) });
  }

  createParse(input: Input, fragments: readonly TreeFragment[]): PartialParse {
    return new Parse(this.#config, input, fragments);
  }
}

export const parser: RequestParser = new RequestParser();

export function parse(text: string, options: ParseOptions = {}): Tree {
  return new RequestParser({ ...options, window: text.length }).parse(text);
}

/** The blocks of `parse`, each in a tree of its own, so that a reader of a long text need not hold them all. */
export function* eachBlock(text: string, options: ParseOptions = {}): Generator<SyntaxNode> {
  const { length } = text;
  const read = (from: number, to?: number): string => text.slice(from, to);
  const run = new Parse(
    { ...options, nodeSet, window: length },
    { length, read, chunk: read, lineChunks: false },
    [],
  );
  while (!run.advance()) {
    const block = run.takeTree().topNode.firstChild;
    if (block) yield block;
  }
}
