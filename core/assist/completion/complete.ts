import type { Tree } from "@lezer/common";
import type { DefinedApi } from "../../api/api.ts";
import type { Source } from "../../language/source.ts";
import type { LiveNames } from "../names/live.ts";
import { completeBody } from "./body.ts";
import type { Completions } from "./option.ts";
import { completeHead } from "./url/head.ts";

/** What may be typed at an offset, if anything. `tree` is a full parse of `source`, not a shallow one. */
export function complete(
  source: Source,
  tree: Tree,
  offset: number,
  api: Pick<DefinedApi, "definitions"> & { live?: LiveNames },
  live: LiveNames | undefined = api.live,
): Completions | undefined {
  const head = completeHead(source, tree, offset, api, live);
  const body = completeBody(source, tree, offset, api, live);
  if (!head || head.from !== body?.from) return head ?? body;

  // Under a request line, a word may start the next request, a header or the body.
  const typed = source.slice(head.from, offset).toLowerCase();
  const leading = head.options.filter(({ label }) => label.toLowerCase().startsWith(typed));
  const trailing = head.options.filter((option) => !leading.includes(option));
  return { ...head, options: [...leading, ...body.options, ...trailing] };
}
