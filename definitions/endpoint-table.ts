import type { Endpoint } from "../core/api/api.ts";
import type { Definitions } from "../core/api/definitions.ts";
import { isKibanaPattern } from "./pattern.ts";

/** The cluster's endpoints, for the Worker and for the editor before the body rules load. The earlier wins. */
export function buildEndpointTable({ endpoints }: Definitions): Endpoint[] {
  return Object.entries(endpoints)
    .filter(([, { patterns }]) => !patterns.every(isKibanaPattern))
    .sort(([, left], [, right]) => (right.priority ?? 0) - (left.priority ?? 0))
    .map(([name, { patterns, methods, pattern_methods, body = "json", read_only }]) => ({
      name,
      routes: patterns
        .filter((pattern) => !isKibanaPattern(pattern))
        .map((pattern) => ({
          pattern: `/${pattern}`,
          methods: pattern_methods?.[pattern] ?? methods,
        })),
      body: body === "none" ? undefined : body,
      readOnly: read_only || undefined,
    }));
}
