import type { Tree } from "@lezer/common";
import type { Source } from "../../language/source.ts";
import { completeBody } from "./body.ts";
import type { Completions, Knowledge } from "./option.ts";
import { completeHead } from "./url/head.ts";

/** What may be typed at an offset, if anything. `tree` is a full parse of `source`, not a shallow one. */
export function complete(
  source: Source,
  tree: Tree,
  offset: number,
  knowledge: Knowledge,
): Completions | undefined {
  return completeHead(source, tree, offset, knowledge) ?? completeBody(source, tree, offset, knowledge);
}
