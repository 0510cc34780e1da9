import type { SyntaxNode } from "@lezer/common";
import { findDiagnostics } from "../../core/language/check.ts";
import type { Diagnostic } from "../../core/language/diagnostic.ts";
import { parse } from "../../core/language/parser.ts";
import { listRequests } from "../../core/language/requests.ts";
import type { WireContext } from "../../core/language/wire.ts";
import type { Input } from "../input.ts";

/** In a longer text, duplicate keys are not worth the memory of a node for every token. */
const FULL_TREE_LIMIT = 2_000_000;

/** A request file, and what can be said of it before anything is sent. */
export interface Script extends Input {
  requests: SyntaxNode[];
  diagnostics: Diagnostic[];
  /** Whether replies must be kept for a `${body.…}`. */
  chains: boolean;
}

export function scriptOf(input: Input, context: WireContext): Script {
  const tree = parse(input.text, { shallow: input.text.length > FULL_TREE_LIMIT });
  return {
    ...input,
    requests: listRequests(tree),
    diagnostics: findDiagnostics(input.text, tree, context),
    chains: input.text.includes("${body"),
  };
}
