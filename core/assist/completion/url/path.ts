import type { DefinedApi } from "../../../api/api.ts";
import { own } from "../../../api/definitions.ts";
import { parameterName, parseTarget, readParams, splitPath } from "../../../api/router.ts";
import { encodeUrl } from "../../../language/url.ts";
import { getRouter, listIndices } from "../../endpoint.ts";
import type { LiveNames } from "../../names/live.ts";
import type { Completions, Option } from "../option.ts";
import { type Branch, listBranches, listContinuations, type SplitRoute } from "./branches.ts";
import { type Item, itemAt, valueOptions } from "./values.ts";
import { offering, replacing } from "./word.ts";

/** The cursor is in date math or a variable, or past a space, which no path has. */
const NO_NAME = /<[^>]*$|\$\{[^}]*$|\s/;

/** Completes the path that the cursor divides into `before` and `after`. */
export function completePath(
  method: string,
  offset: number,
  before: string,
  after: string,
  api: Pick<DefinedApi, "definitions">,
  live: LiveNames | undefined,
): Completions | undefined {
  if (NO_NAME.test(before)) return undefined;
  const prefixLength = before.length - parseTarget(before).path.length;
  const start = Math.max(before.lastIndexOf("/") + 1, prefixLength);
  const target = encodeUrl(before.slice(0, start));
  const segments = splitPath(target.path);
  // Before anything is typed, the path may still go to the cluster or to Kibana.
  const targets = start === 0 ? [target, { ...target, isKibana: true }] : [target];
  const routes = targets.flatMap((each) => listContinuations(getRouter(api), method.toUpperCase(), each));
  const following = after.split(/\s/, 1).join("").split("/");
  const item = itemAt(offset, before.slice(start), following[0] ?? "");

  const values = routes.flatMap((route) => valuesOf(route, segments.length));
  const indices = [...new Set(routes.flatMap(({ route }) => listIndices(readParams(route, segments))))];
  const names = valueOptions(values, item, indices, live).map((option) => keepingApi(option, item));
  if (item.others.length > 0 || item.typed !== before.slice(start)) return offering(item, names);

  const branches = listBranches(routes, segments.length, prefixLength > 0).map((branch) =>
    branchOption(branch, item, following),
  );
  const isEndpoint = new Set(branches.map(({ label }) => label));
  return offering(item, [...names.filter(({ label }) => !isEndpoint.has(label)), ...branches]);
}

/** What a route's parameter at a depth may be. */
function valuesOf({ endpoint, parts }: SplitRoute, depth: number): string[] {
  const name = parameterName(parts[depth] ?? "");
  return name === undefined ? [] : (own(endpoint.definition.url_components, name) ?? [`{${name}}`]);
}

/** An index typed in front of `_search` goes before it, not in its place. */
function keepingApi(option: Option, { from, to, rest }: Item): Option {
  if (option.kind !== "index" || !rest.startsWith("_") || option.label.endsWith(rest)) return option;
  const insertion = option.insertion();
  const snippet = [...insertion.snippet, "/"];
  return { ...option, insertion: () => ({ ...insertion, from, to: to - rest.length, snippet }) };
}

/** It replaces as many segments as it has. */
function branchOption({ label, goesOn, note }: Branch, item: Item, following: string[]): Option {
  const count = label.split("/").length;
  const to = item.from + item.typed.length + following.slice(0, count).join("/").length;
  const text = goesOn && following.length <= count ? `${label}/` : label;
  return { label, kind: "path", note, insertion: replacing({ from: item.from, to }, text) };
}
