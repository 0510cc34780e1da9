import { own, placeholderIn } from "../../../api/definitions.ts";
import { indicesIn, partsOf, type Route } from "../../../api/match.ts";
import { formatTarget } from "../../../api/router.ts";
import { encodeUrl } from "../../../language/url.ts";
import type { Completions, Knowledge, Option } from "../option.ts";
import { type Branch, branchesOf, routesAfter } from "./branches.ts";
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
  { definitions, live }: Knowledge,
): Completions | undefined {
  if (NO_NAME.test(before)) return undefined;
  const start = Math.max(before.lastIndexOf("/") + 1, before.startsWith("kbn:") ? "kbn:".length : 0);
  const segments = partsOf(formatTarget(encodeUrl(before.slice(0, start))));
  const routes = routesAfter(definitions, method.toUpperCase(), segments);
  const following = after.split(/\s/, 1).join("").split("/");
  const item = itemAt(offset, before.slice(start), following[0] ?? "");

  const values = routes.flatMap((route) => valuesOf(route, segments.length));
  const indices = [...new Set(routes.flatMap(({ parts }) => indicesIn(parts, segments)))];
  const names = valueOptions(values, item, indices, live).map((option) => keepingApi(option, item));
  if (item.others.length > 0 || item.typed !== before.slice(start)) return offering(item, names);

  const branches = branchesOf(routes, segments.length)
    .filter(({ label }) => start === 0 || !label.startsWith("kbn:"))
    .map((branch) => branchOption(branch, item, following));
  const isEndpoint = new Set(branches.map(({ label }) => label));
  return offering(item, [...names.filter(({ label }) => !isEndpoint.has(label)), ...branches]);
}

/** What a route's parameter at a depth may be. */
function valuesOf({ definition, parts }: Route, depth: number): string[] {
  const name = placeholderIn(parts[depth] ?? "");
  return name === undefined ? [] : (own(definition.url_components, name) ?? [`{${name}}`]);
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
