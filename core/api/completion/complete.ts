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
  const head = completeHead(source, tree, offset, knowledge);
  const body = completeBody(source, tree, offset, knowledge);
  if (!head || head.from !== body?.from) return head ?? body;

  // Under a request line, a word may start the next request, a header or the body.
  const typed = source.slice(head.from, offset).toLowerCase();
  const { leading = [], trailing = [] } = Object.groupBy(head.options, ({ label }) =>
    label.toLowerCase().startsWith(typed) ? "leading" : "trailing",
  );
  return { ...head, options: [...leading, ...body.options, ...trailing] };
}
