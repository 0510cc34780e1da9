import type { DefinedEndpoint, Note } from "../../../api/definitions.ts";
import {
  fitsParameter,
  formatTarget,
  parameterName,
  type Route,
  type Router,
  splitPath,
  type Target,
} from "../../../api/router.ts";
import { byPriority } from "../../endpoint.ts";

/** The endpoints that people reach for most, which are listed first. */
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

/** The fixed segments that may come next in a path, up to its end or its next parameter. */
export interface Branch {
  label: string;
  /** No endpoint ends here. */
  goesOn: boolean;
  note: Note;
}

/** A route with its endpoint and the segments of its pattern. */
export interface SplitRoute {
  endpoint: DefinedEndpoint;
  route: Route;
  parts: string[];
}

const sortedRoutes = new WeakMap<Router<DefinedEndpoint>, SplitRoute[]>();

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
export function listContinuations(
  router: Router<DefinedEndpoint>,
  method: string,
  start: Target,
): SplitRoute[] {
  const segments = splitPath(start.path);
  let routes = listRoutes(router).filter(
    ({ route, parts }) =>
      route.isKibana === start.isKibana && route.methods.includes(method) && parts.length > segments.length,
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
export function listBranches(routes: SplitRoute[], depth: number, isKibanaTyped: boolean): Branch[] {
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
    branches.set(label, { label, goesOn: end >= 0, note });
  }
  const length = ({ label }: Branch): number => label.split(/[/:]/).length;
  return [...branches.values()].sort(
    (one, other) => length(one) - length(other) || (one.label < other.label ? -1 : 1),
  );
}
