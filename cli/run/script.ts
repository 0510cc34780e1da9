import type { SyntaxNode } from "@lezer/common";
import { problemsIn } from "../../core/language/check.ts";
import type { Problem } from "../../core/language/diagnostic.ts";
import { parse } from "../../core/language/parser.ts";
import { requestsIn } from "../../core/language/requests.ts";
import type { WireContext } from "../../core/language/wire.ts";
import type { Input } from "../input.ts";

/** In a longer text, duplicate keys are not worth the memory of a node for every token. */
const FULL_TREE_LIMIT = 2_000_000;

/** A request file, and what can be said of it before anything is sent. */
export interface Script extends Input {
  requests: SyntaxNode[];
  problems: Problem[];
  /** Whether replies must be kept for a `${body.…}`. */
  chains: boolean;
}

export function scriptOf(input: Input, context: WireContext): Script {
  const tree = parse(input.text, { shallow: input.text.length > FULL_TREE_LIMIT });
  return {
    ...input,
    requests: requestsIn(tree),
    problems: problemsIn(input.text, tree, context),
    chains: input.text.includes("${body"),
  };
}
