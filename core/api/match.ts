import { groupBy } from "../assist/groups.ts";
import { encodeUrl } from "../language/url.ts";
import { percentDecoded } from "../text/url.ts";
import { type Definition, type Definitions, own, placeholderIn } from "./definitions.ts";
import { formatTarget, splitPath } from "./router.ts";

export interface Route {
  name: string;
  definition: Definition;
  pattern: string;
  /** The methods of this pattern. */
  methods: string[];
  parts: string[];
}

/** The endpoint that a request line names. */
export interface Match extends Route {
  /** False if no endpoint at this path takes the method. */
  takesMethod: boolean;
  /** The methods of all the endpoints at this path. */
  allowedMethods: string[];
  /** The indices, aliases, data streams and wildcards that the path names. */
  indices: string[];
}

const INDEX_PARTS = new Set(["{index}", "{indices}", "{data_stream}"]);
/** Index names cannot start with an underscore, so such a segment is an API that the definitions lack. */
const API_NAME = /^(_(?!all\b)|kbn:)/;

const routeTables = new WeakMap<Definitions, Map<number, Route[]>>();

/** `kbn:` counts as a segment. */
export function partsOf(path: string): string[] {
  return splitPath(path.replace(/^kbn:\/?/, "kbn:/"));
}

/** The routes by their number of segments, best first: by priority, then a literal before a parameter. */
export function routesOf(definitions: Definitions): Map<number, Route[]> {
  const known = routeTables.get(definitions);
  if (known) return known;
  const routes = Object.entries(definitions.endpoints).flatMap(([name, definition]) =>
    definition.patterns.map((pattern): Route => {
      const methods = own(definition.pattern_methods, pattern) ?? definition.methods;
      return { name, definition, pattern, methods, parts: partsOf(pattern) };
    }),
  );
  const vagueness = ({ parts }: Route): number =>
    parts.reduce((sum, part) => sum * 2 + (part.startsWith("{") ? 1 : 0), 0);
  const priority = ({ definition }: Route): number => definition.priority ?? 0;
  routes.sort((one, other) => priority(other) - priority(one) || vagueness(one) - vagueness(other));
  const table = groupBy(routes, ({ parts }) => parts.length);
  routeTables.set(definitions, table);
  return table;
}

export function fits(part: string, segment: string, index: number): boolean {
  if (!part.startsWith("{") || placeholderIn(part) === undefined) return part === segment;
  return segment !== "" && !(index === 0 && API_NAME.test(segment));
}

/** The names in those segments that stand for a route's indices. */
export function indicesIn(parts: string[], segments: string[]): string[] {
  const named = segments.filter((_, index) => INDEX_PARTS.has(parts[index] ?? ""));
  return named.flatMap((segment) => percentDecoded(segment).split(",")).filter(Boolean);
}

/** Matches a path as typed. A variable stands for a parameter, and a wrong method still finds the endpoint. */
export function matchOf(definitions: Definitions, method: string, path: string): Match | undefined {
  const segments = partsOf(formatTarget(encodeUrl(path)));
  const routes = (routesOf(definitions).get(segments.length) ?? []).filter(({ parts }) =>
    parts.every((part, index) => fits(part, segments[index] ?? "", index)),
  );
  const taking = routes.find(({ methods }) => methods.includes(method.toUpperCase()));
  const route =
    taking ?? routes.find(({ definition }) => definition.data_autocomplete_rules !== undefined) ?? routes[0];
  if (!route) return undefined;
  return {
    ...route,
    takesMethod: taking !== undefined,
    allowedMethods: [...new Set(routes.flatMap(({ methods }) => methods))],
    indices: indicesIn(route.parts, segments),
  };
}
