import { type Definitions, type Note, placeholderIn } from "../../../api/definitions.ts";
import { fits, type Route, routesOf } from "../../../api/match.ts";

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

const routesByMethod = new WeakMap<Definitions, Map<string, Route[]>>();

/** Shortest first, and among those as a request is matched. */
function routesTaking(definitions: Definitions, method: string): Route[] {
  const known = routesByMethod.get(definitions) ?? new Map<string, Route[]>();
  const routes =
    known.get(method) ??
    [...routesOf(definitions).values()]
      .flat()
      .filter(({ methods }) => methods.includes(method))
      .sort((one, other) => one.parts.length - other.parts.length);
  routesByMethod.set(definitions, known.set(method, routes));
  return routes;
}

/** The routes that start with the segments and have more. A segment that a route spells out is no parameter. */
export function routesAfter(definitions: Definitions, method: string, segments: string[]): Route[] {
  let routes = routesTaking(definitions, method).filter(({ parts }) => parts.length > segments.length);
  for (const [index, segment] of segments.entries()) {
    const literal = routes.filter(({ parts }) => parts[index] === segment);
    routes =
      literal.length > 0 ? literal : routes.filter(({ parts }) => fits(parts[index] ?? "", segment, index));
  }
  return routes;
}

/** Where the routes lead after `depth` segments: short paths first, then by name. */
export function branchesOf(routes: Route[], depth: number): Branch[] {
  const branches = new Map<string, Branch>();
  for (const { name, definition, parts } of routes) {
    const rest = parts.slice(depth);
    const end = rest.findIndex((part) => placeholderIn(part) !== undefined);
    const label = (end < 0 ? rest : rest.slice(0, end)).join("/").replace(/^kbn:\//, "kbn:");
    if (label === "" || branches.has(label)) continue;
    const { description, documentation, deprecated, availability } = definition;
    const rank = COMMON.includes(name) ? COMMON.indexOf(name) : undefined;
    const note = { description, documentation, deprecated, availability, rank };
    branches.set(label, { label, goesOn: end >= 0, note });
  }
  const length = ({ label }: Branch): number => label.split(/[/:]/).length;
  return [...branches.values()].sort(
    (one, other) => length(one) - length(other) || (one.label < other.label ? -1 : 1),
  );
}
