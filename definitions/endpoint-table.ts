import type { Definitions } from "../core/api/definitions.ts";
import type { Endpoint } from "../core/api/endpoints.ts";

/** What the Worker and the editor need before the body rules load. Of two that match, the earlier wins. */
export function buildEndpointTable({ endpoints }: Definitions): Endpoint[] {
  return Object.entries(endpoints)
    .sort(([, left], [, right]) => (right.priority ?? 0) - (left.priority ?? 0))
    .map(([name, { patterns, methods, pattern_methods, body = "json", read_only }]) => ({
      name,
      routes: patterns.map((pattern) => ({
        pattern: `/${pattern}`,
        methods: pattern_methods?.[pattern] ?? methods,
      })),
      body: body === "none" ? undefined : body,
      readOnly: read_only || undefined,
    }));
}
