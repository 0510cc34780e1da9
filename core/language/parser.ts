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
import { reusableBlocks } from "./reuse.ts";

export interface ParseOptions {
  /** Leave documents of strict JSON unopened. Enough for sending, and far lighter on large bulk bodies. */
  shallow?: boolean;
  /** "docs" is the dialect of tested documentation, in which a bare `$name.path` is a variable too. */
  dialect?: Dialect;
}

interface ParserConfig extends ParseOptions {
  nodeSet: NodeSet;
  /** How much text to read at first. An editor's document is costly to read whole; a string is not. */
  window: number;
  /** False if the mark is not at `from` or later. It saves reading the rest of a file under an unclosed `"""`. */
  mayHold?: (input: Input, mark: string, from: number) => boolean;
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
    const blocks = reusableBlocks(this.#fragments, from);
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
