import type { Endpoint } from "../core/api/api.ts";
import { type Definitions, listEndpoints } from "../core/api/definitions.ts";

/** The cluster's endpoints, for the Worker and for the editor before the body rules load. The earlier wins. */
export function buildEndpointTable(definitions: Definitions): Endpoint[] {
  return listEndpoints(definitions).flatMap(({ definition: _, ...endpoint }) => {
    const routes = endpoint.routes.filter(({ isKibana }) => !isKibana);
    return routes.length > 0 ? { ...endpoint, routes } : [];
  });
}
