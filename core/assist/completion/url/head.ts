import type { Tree } from "@lezer/common";
import type { DefinedApi } from "../../../api/api.ts";
import { findUrl } from "../../../language/requests.ts";
import { type Source, sliceText } from "../../../language/source.ts";
import { findEndpoint, readLine } from "../../endpoint.ts";
import type { LiveNames } from "../../names/live.ts";
import type { Completions } from "../option.ts";
import { completeOpening } from "./opening.ts";
import { completePath } from "./path.ts";
import { completeQuery } from "./query.ts";

/** Completes what stands before a body: the method, the path, parameters and the names of headers. */
export function completeHead(
  source: Source,
  tree: Tree,
  offset: number,
  api: Pick<DefinedApi, "definitions">,
  live: LiveNames | undefined,
): Completions | undefined {
  const line = readLine(source, offset);
  if (!line) return undefined;
  if (/^[\w-]*$/.test(line.before)) return completeOpening(source, tree, offset, line);

  const method = tree.resolveInner(line.from, 1);
  const request = method.parent;
  if (method.name !== "Method" || !request) return undefined;
  const name = sliceText(source, method);
  const url = findUrl(request);
  if (!url) {
    const isBare = source.slice(method.to, offset).trim() === "";
    return isBare ? completePath(name, offset, "", "", api, live) : undefined;
  }
  const path = url.firstChild;
  if (!path || offset < url.from || offset > url.to) return undefined;
  if (offset <= path.to) {
    return completePath(
      name,
      offset,
      source.slice(path.from, offset),
      source.slice(offset, path.to),
      api,
      live,
    );
  }
  const query = url.getChild("Query");
  const match = findEndpoint(source, request, api);
  return query && match ? completeQuery(source, query, offset, match, live) : undefined;
}
