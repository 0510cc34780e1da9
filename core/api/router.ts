import { decodeUtf8Escapes, withoutQuery } from "../text/url.ts";

/** What a request is sent to: a path on a host's cluster, or on its Kibana. */
export interface Target {
  /** Encoded. It may have a query, which the router ignores. */
  path: string;
  isKibana?: boolean | undefined;
}

export interface Route {
  /** Such as `/{index}/_doc/{id}`. */
  pattern: string;
  methods: string[];
  isKibana?: boolean | undefined;
}

interface HasRoutes {
  routes: Route[];
}

export interface Match<Endpoint> {
  endpoint: Endpoint;
  route: Route;
  /** The decoded segment for each `{name}` of the route. */
  params: Record<string, string>;
}

export interface Router<Endpoint> {
  readonly endpoints: readonly Endpoint[];
  /** The endpoint that a cluster would choose. Without a method, any method will do. */
  match(request: Target & { method?: string | undefined }): Match<Endpoint> | undefined;
  /** Every route that fits the path, whatever its methods, in the order in which a cluster tries them. */
  matchAll(target: Target): Match<Endpoint>[];
}

type Leaf<Endpoint> = Omit<Match<Endpoint>, "params">;

interface Branch<Endpoint> {
  literals: Map<string, Branch<Endpoint>>;
  parameter?: Branch<Endpoint>;
  leaves: Leaf<Endpoint>[];
}

/** Index names cannot start with an underscore, so such a first segment is an API that the definitions lack. */
const API_NAME = /^(_|%5f)(?!all\b)/i;

/**
 * Matches as a cluster does: a literal segment beats a parameter, and then the earlier endpoint wins.
 * Literals are compared without decoding, because a cluster reads `%5Fsearch` as a name and not as `_search`.
 */
export function createRouter<Endpoint extends HasRoutes>(endpoints: readonly Endpoint[]): Router<Endpoint> {
  const cluster = createBranch<Endpoint>();
  const kibana = createBranch<Endpoint>();
  for (const endpoint of endpoints) {
    for (const route of endpoint.routes) {
      const branch = splitPath(route.pattern).reduce(growBranch, route.isKibana ? kibana : cluster);
      branch.leaves.push({ endpoint, route });
    }
  }

  // The language, the policy and the judge each ask about the same request in turn, so the last result is kept.
  let last: (Target & { matches: Match<Endpoint>[] }) | undefined;

  function findMatches({ path, isKibana }: Target): Match<Endpoint>[] {
    if (last?.path === path && last.isKibana === isKibana) return last.matches;
    const segments = splitPath(path);
    const matches = findLeaves(isKibana ? kibana : cluster, segments, 0).map(({ endpoint, route }) => ({
      endpoint,
      route,
      get params(): Record<string, string> {
        return readParams(route, segments);
      },
    }));
    last = { path, isKibana, matches };
    return matches;
  }

  return {
    endpoints,
    match: (request) =>
      findMatches(request).find(
        ({ route }) => request.method === undefined || route.methods.includes(request.method),
      ),
    matchAll: (target) => [...findMatches(target)],
  };
}

/** Makes a function that gives the key whose patterns fit a cluster's path, whatever the method. */
export function createPathTable<Key extends string>(
  patterns: Record<Key, string[]>,
): (target: Target) => Key | undefined {
  const keys = Object.keys(patterns) as Key[];
  const router = createRouter(
    keys.map((key) => ({ key, routes: patterns[key].map((pattern) => ({ pattern, methods: [] })) })),
  );
  return (target) => router.matchAll(target)[0]?.endpoint.key;
}

/** The encoded segments of a path, without its query. */
export function splitPath(path: string): string[] {
  const trimmed = withoutQuery(path).replace(/^\/|\/$/g, "");
  return trimmed === "" ? [] : trimmed.split("/");
}

/** The name in a route's segment `{name}`. Undefined for a literal segment. */
export function parameterName(segment: string): string | undefined {
  return /^\{([\w-]+)\}$/.exec(segment)?.[1];
}

export function fitsParameter(segment: string, depth: number): boolean {
  return segment !== "" && !(depth === 0 && API_NAME.test(segment));
}

/** The parameters of a route that stand in `segments`, which may be only the start of a path. */
export function readParams(route: Route, segments: string[]): Record<string, string> {
  const params: Record<string, string> = {};
  for (const [depth, part] of splitPath(route.pattern).entries()) {
    const name = parameterName(part);
    const segment = segments[depth];
    if (name !== undefined && segment !== undefined) params[name] = decodeUtf8Escapes(segment);
  }
  return params;
}

/** Reads a URL as a request line writes it, where `kbn:` in front means the host's Kibana. */
export function parseTarget(url: string): Target {
  return url.startsWith("kbn:") ? { path: url.slice("kbn:".length), isKibana: true } : { path: url };
}

export function formatTarget({ path, isKibana }: Target): string {
  return isKibana ? `kbn:${path}` : path;
}

/** The routes below a branch that fit the segments from `depth` on, those through a literal first. */
function findLeaves<Endpoint>(
  branch: Branch<Endpoint> | undefined,
  segments: string[],
  depth: number,
): Leaf<Endpoint>[] {
  const segment = segments[depth];
  if (!branch || segment === undefined) return branch?.leaves ?? [];
  const literal = findLeaves(branch.literals.get(segment), segments, depth + 1);
  return fitsParameter(segment, depth)
    ? literal.concat(findLeaves(branch.parameter, segments, depth + 1))
    : literal;
}

function createBranch<Endpoint>(): Branch<Endpoint> {
  return { literals: new Map(), leaves: [] };
}

function growBranch<Endpoint>(branch: Branch<Endpoint>, segment: string): Branch<Endpoint> {
  if (parameterName(segment) !== undefined) {
    branch.parameter ??= createBranch();
    return branch.parameter;
  }
  const child = branch.literals.get(segment) ?? createBranch();
  branch.literals.set(segment, child);
  return child;
}
