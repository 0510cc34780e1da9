export interface Route {
  /** Such as `/{index}/_doc/{id}`. */
  pattern: string;
  methods: string[];
}

export interface Endpoint {
  name: string;
  routes: Route[];
  /** Absent when the endpoint takes no body. */
  body?: "json" | "ndjson";
  /** It only reads documents, mappings, index metadata or cluster health. */
  readOnly?: true;
}

/** Finds the endpoint of an encoded path, whose query is ignored. Without a method, any method will do. */
export type EndpointMatcher = (path: string, method?: string) => Endpoint | undefined;

interface Branch {
  literals: Map<string, Branch>;
  parameter?: Branch;
  byMethod: Map<string, Endpoint>;
}

/** Index names cannot start with an underscore, so such a segment is an API that the table lacks. */
const apiName = /^(_|%5f)(?!all\b)/i;

/**
 * Matches as a cluster does: a literal segment beats a parameter, and literals are compared undecoded,
 * since to a cluster `%5Fsearch` is a name and not `_search`.
 */
export function endpointMatcher(endpoints: Endpoint[]): EndpointMatcher {
  const root = newBranch();
  for (const endpoint of endpoints) {
    for (const { pattern, methods } of endpoint.routes) {
      const leaf = segmentsOf(pattern).reduce(grow, root);
      for (const method of methods) {
        if (!leaf.byMethod.has(method)) leaf.byMethod.set(method, endpoint);
      }
    }
  }
  return (path, method) => descend(root, segmentsOf(path), 0, method);
}

/** Whether the endpoint at this encoded path wants newline-delimited JSON, even for one document. */
export function takesNdjson(path: string, findEndpoint: EndpointMatcher | undefined): boolean {
  if (!findEndpoint || path.startsWith("kbn:")) return false;
  // Elasticsearch 7 also takes `/index/type/_bulk`, which the specification no longer has.
  const endpoint = findEndpoint(path) ?? findEndpoint(segmentsOf(path).slice(2).join("/"));
  return endpoint?.body === "ndjson";
}

export function segmentsOf(path: string): string[] {
  const trimmed = path.replace(/\?.*/s, "").replace(/^\/|\/$/g, "");
  return trimmed === "" ? [] : trimmed.split("/");
}

function newBranch(): Branch {
  return { literals: new Map(), byMethod: new Map() };
}

function grow(branch: Branch, segment: string): Branch {
  if (segment.startsWith("{")) {
    branch.parameter ??= newBranch();
    return branch.parameter;
  }
  const child = branch.literals.get(segment) ?? newBranch();
  branch.literals.set(segment, child);
  return child;
}

function descend(branch: Branch, segments: string[], depth: number, method?: string): Endpoint | undefined {
  const segment = segments[depth];
  if (segment === undefined) {
    return method === undefined ? branch.byMethod.values().next().value : branch.byMethod.get(method);
  }
  const literal = branch.literals.get(segment);
  const found = literal && descend(literal, segments, depth + 1, method);
  if (found) return found;
  if (!branch.parameter || segment === "" || (depth === 0 && apiName.test(segment))) return undefined;
  return descend(branch.parameter, segments, depth + 1, method);
}
