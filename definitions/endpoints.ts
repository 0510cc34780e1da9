import { type EndpointMatcher, endpointMatcher, takesNdjson } from "../core/api/endpoints.ts";
import { endpoints } from "./generated/endpoints.ts";

export { endpoints };

export const findEndpoint: EndpointMatcher = endpointMatcher(endpoints);

/** Whether the endpoint at this encoded path wants newline-delimited JSON. */
export function isNdjson(path: string): boolean {
  return takesNdjson(path, findEndpoint);
}
