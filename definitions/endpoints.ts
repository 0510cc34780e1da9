import { type EndpointMatcher, endpointMatcher, segmentsOf } from "../core/api/endpoints.ts";
import { endpoints } from "./generated/endpoints.ts";

export { endpoints };

export const findEndpoint: EndpointMatcher = endpointMatcher(endpoints);

/** Whether the endpoint at this encoded path wants newline-delimited JSON. */
export function isNdjson(path: string): boolean {
  if (path.startsWith("kbn:")) return false;
  // Elasticsearch 7 also takes `/index/type/_bulk`, which the specification no longer has.
  const endpoint = findEndpoint(path) ?? findEndpoint(segmentsOf(path).slice(2).join("/"));
  return endpoint?.body === "ndjson";
}
