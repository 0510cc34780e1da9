import type { SyntaxNode } from "@lezer/common";
import {
  type DefinedEndpoint,
  type Definition,
  type Note,
  own,
  parseLiveKind,
} from "../../api/definitions.ts";
import {
  fitsParameter,
  formatTarget,
  parameterName,
  parseTarget,
  type Route,
  type Router,
  readParams,
  splitPath,
  type Target,
} from "../../api/router.ts";
import type { Range } from "../../language/source.ts";
import { encodeUrl } from "../../language/url.ts";
import { byPriority, type EndpointMatch, getRouter, listIndices, listParameters } from "../endpoint.ts";
import type { LiveNames } from "../name-index.ts";
import {
  type Completions,
  type Cursor,
  dropRepeats,
  filterOptions,
  type Insertion,
  OPTION_KINDS,
  type Option,
  type OptionKind,
} from "./option.ts";

/** The name under the cursor. */
export interface UrlWord extends Range {
  /** Its text up to the cursor. */
  typed: string;
  /** Its text from the cursor on. */
  rest: string;
}

/** One element of a list with commas. */
interface Item extends UrlWord {
  /** The other elements. */
  others: string[];
}

/** The fixed segments that may come next in a path, up to its end or its next parameter. */
interface Branch {
  label: string;
  /** A parameter follows, so the path is not complete yet. */
  isPrefix: boolean;
  note: Note;
}

/** A route with its endpoint and the segments of its pattern. */
interface SplitRoute {
  endpoint: DefinedEndpoint;
  route: Route;
  parts: string[];
}

/** The cursor is in date math or a variable, or past a space, which no path has. */
const NOT_COMPLETABLE = /<[^>]*$|\$\{[^}]*$|\s/;

const FLAG = "__flag__";

/** The most used endpoints, which are listed first. */
const COMMON = [
  "search",
  "index",
  "get",
  "delete",
  "cat.indices",
  "cluster.health",
  "indices.get_mapping",
  "indices.put_mapping",
  "indices.get_settings",
  "indices.put_settings",
  "count",
  "bulk",
  "update",
  "cat.nodes",
  "cat.shards",
  "cat.aliases",
  "cat.health",
  "cluster.get_settings",
  "cluster.put_settings",
  "nodes.stats",
];

const sortedRoutes = new WeakMap<Router<DefinedEndpoint>, SplitRoute[]>();

/** The word that `typed` starts and that runs on into `after` until a character that `ends` it. */
export function readUrlWord(offset: number, typed: string, after: string, ends: RegExp): UrlWord {
  const [rest = ""] = after.split(ends, 1);
  return { from: offset - typed.length, to: offset + rest.length, typed, rest };
}

export function replaceWith({ from, to }: Range, text: string): () => Insertion {
  return () => ({ from, to, snippet: [text], edits: [] });
}

/** The options that fit the word. If several have one label, the first is kept. */
export function offer({ from, to, typed }: UrlWord, options: Option[]): Completions | undefined {
  const fitting = filterOptions(dropRepeats(options), typed);
  return fitting.length > 0 ? { from, to, options: fitting } : undefined;
}

/** Reads the element at the cursor in a list with commas. A leading `-`, which excludes a name, is left out. */
function readItem(offset: number, before: string, after: string): Item {
  const earlier = before.split(",");
  const typed = earlier.pop()?.replace(/^-(?!\d)/, "") ?? "";
  return { ...readUrlWord(offset, typed, after, /[,:]/), others: [...earlier, ...after.split(",").slice(1)] };
}

/** The listed values and the names that live ones stand for, except those already in the list. */
function listValueOptions(values: string[], item: Item, indices: string[], live?: LiveNames): Option[] {
  const option = (label: string, kind: OptionKind, detail?: string): Option => {
    const text = label.replace(/[%&?/,\s]/g, encodeURIComponent);
    return { label, kind, detail, insertion: replaceWith(item, text) };
  };
  const options = [...new Set(values)].flatMap((value) => {
    const kind = parseLiveKind(value);
    if (!kind) return value === "" || parameterName(value) ? [] : option(value, "value");
    const names = live?.findNames(kind, indices, item.typed) ?? [];
    return names.map(({ name, detail }) => option(name, OPTION_KINDS[kind], detail));
  });
  return options.filter(({ label }) => !item.others.includes(label));
}

export function completePath(cursor: Cursor, method: string, path: Range): Completions | undefined {
  const { source, offset, api, live } = cursor;
  const before = source.slice(path.from, offset);
  if (NOT_COMPLETABLE.test(before)) return undefined;
  const prefixLength = before.length - parseTarget(before).path.length;
  const start = Math.max(before.lastIndexOf("/") + 1, prefixLength);
  const target = encodeUrl(before.slice(0, start));
  const segments = splitPath(target.path);
  // Before anything is typed, the path may still go to the cluster or to Kibana.
  const targets = start === 0 ? [target, { ...target, isKibana: true }] : [target];
  const routes = targets.flatMap((each) => listContinuations(getRouter(api), method.toUpperCase(), each));
  const following = source.slice(offset, path.to).split(/\s/, 1).join("").split("/");
  const item = readItem(offset, before.slice(start), following[0] ?? "");

  const values = routes.flatMap((route) => listParameterValues(route, segments.length));
  const indices = [...new Set(routes.flatMap(({ route }) => listIndices(readParams(route, segments))))];
  const names = listValueOptions(values, item, indices, live).map((option) => keepApiName(option, item));
  if (item.others.length > 0 || item.typed !== before.slice(start)) return offer(item, names);

  const branches = listBranches(routes, segments.length, prefixLength > 0).map((branch) =>
    toBranchOption(branch, item, following),
  );
  const isEndpoint = new Set(branches.map(({ label }) => label));
  return offer(item, [...names.filter(({ label }) => !isEndpoint.has(label)), ...branches]);
}

/** What a route's parameter at a depth may be. */
function listParameterValues({ endpoint, parts }: SplitRoute, depth: number): string[] {
  const name = parameterName(parts[depth] ?? "");
  return name === undefined ? [] : (own(endpoint.definition.url_components, name) ?? [`{${name}}`]);
}

/** An index typed in front of `_search` goes before it, not in its place. */
function keepApiName(option: Option, { from, to, rest }: Item): Option {
  if (option.kind !== "index" || !rest.startsWith("_") || option.label.endsWith(rest)) return option;
  const insertion = option.insertion();
  const snippet = [...insertion.snippet, "/"];
  return { ...option, insertion: () => ({ ...insertion, from, to: to - rest.length, snippet }) };
}

/** The option replaces as many segments of the path as its label has. */
function toBranchOption({ label, isPrefix, note }: Branch, item: Item, following: string[]): Option {
  const count = label.split("/").length;
  const to = item.from + item.typed.length + following.slice(0, count).join("/").length;
  const text = isPrefix && following.length <= count ? `${label}/` : label;
  return { label, kind: "path", note, insertion: replaceWith({ from: item.from, to }, text) };
}

export function completeQuery(
  cursor: Cursor,
  query: SyntaxNode,
  match: EndpointMatch,
): Completions | undefined {
  const { source, offset, live } = cursor;
  const parameters = listParameters(source, query);
  const current = parameters.find(({ from, to }) => from <= offset && offset <= to);
  if (!current) return undefined;
  const nameEnd = current.from + current.name.length;
  const after = source.slice(offset, current.to);
  if (offset > nameEnd) {
    const item = readItem(offset, source.slice(nameEnd + 1, offset), after);
    return offer(item, listQueryValues(current.name, item, match, live));
  }
  const word = readUrlWord(offset, source.slice(current.from, offset), after, /=/);
  const present = parameters.filter((parameter) => parameter !== current).map(({ name }) => name);
  const options = listQueryNames(word, after.includes("="), match.endpoint.definition);
  return offer(
    word,
    options.filter(({ label }) => !present.includes(label)),
  );
}

function listQueryNames(word: UrlWord, hasValue: boolean, definition: Definition): Option[] {
  const { url_params: parameters = {}, url_param_notes: notes } = definition;
  return Object.entries(parameters)
    .sort(([one], [other]) => (one < other ? -1 : 1))
    .map(([label, values]): Option => {
      const text = values === FLAG || hasValue ? label : `${label}=`;
      return { label, kind: "parameter", note: own(notes, label), insertion: replaceWith(word, text) };
    });
}

function listQueryValues(name: string, item: Item, match: EndpointMatch, live?: LiveNames): Option[] {
  const { definition } = match.endpoint;
  const listed = own(definition.url_params, name) ?? [];
  const values = listed === FLAG ? ["true", "false"] : [listed].flat().map(String);
  const standsAlone = (value: string): boolean => !Array.isArray(listed) || ["true", "false"].includes(value);
  const possible = item.others.length > 0 ? values.filter((value) => !standsAlone(value)) : values;
  const { description } = own(definition.url_param_notes, name) ?? {};
  const detail = listed === FLAG || Array.isArray(listed) ? undefined : "default";
  return listValueOptions(possible, item, listIndices(match.params), live).map((option) =>
    option.kind === "value" ? { ...option, detail, note: { description } } : option,
  );
}

/** Every route, shortest first. Routes of one length are in the order in which a request is matched. */
function listRoutes(router: Router<DefinedEndpoint>): SplitRoute[] {
  const known = sortedRoutes.get(router);
  if (known) return known;
  const routes = router.endpoints.flatMap((endpoint) =>
    endpoint.routes.map((route) => ({ endpoint, route, parts: splitPath(route.pattern) })),
  );
  const vagueness = ({ parts }: SplitRoute): number =>
    parts.reduce((sum, part) => sum * 2 + (part.startsWith("{") ? 1 : 0), 0);
  routes.sort(
    (one, other) =>
      one.parts.length - other.parts.length || byPriority(one, other) || vagueness(one) - vagueness(other),
  );
  sortedRoutes.set(router, routes);
  return routes;
}

/** The routes that continue a path. Where one of them has a segment as a literal, those with a parameter drop out. */
function listContinuations(router: Router<DefinedEndpoint>, method: string, start: Target): SplitRoute[] {
  const segments = splitPath(start.path);
  let routes = listRoutes(router).filter(
    ({ route, parts }) =>
      !route.isKibana === !start.isKibana && route.methods.includes(method) && parts.length > segments.length,
  );
  for (const [depth, segment] of segments.entries()) {
    const literal = routes.filter(({ parts }) => parts[depth] === segment);
    const fits = ({ parts }: SplitRoute): boolean =>
      parameterName(parts[depth] ?? "") !== undefined && fitsParameter(segment, depth);
    routes = literal.length > 0 ? literal : routes.filter(fits);
  }
  return routes;
}

/** Where the routes lead after `depth` segments: short paths first, then by name. */
function listBranches(routes: SplitRoute[], depth: number, isKibanaTyped: boolean): Branch[] {
  const branches = new Map<string, Branch>();
  for (const { endpoint, route, parts } of routes) {
    const rest = parts.slice(depth);
    const end = rest.findIndex(parameterName);
    const path = (end < 0 ? rest : rest.slice(0, end)).join("/");
    const label = formatTarget({ path, isKibana: route.isKibana && !isKibanaTyped });
    if (label === "" || branches.has(label)) continue;
    const { description, documentation, deprecated, availability } = endpoint.definition;
    const rank = COMMON.includes(endpoint.name) ? COMMON.indexOf(endpoint.name) : undefined;
    const note = { description, documentation, deprecated, availability, rank };
    branches.set(label, { label, isPrefix: end >= 0, note });
  }
  const length = ({ label }: Branch): number => label.split(/[/:]/).length;
  return [...branches.values()].sort(
    (one, other) => length(one) - length(other) || (one.label < other.label ? -1 : 1),
  );
}
