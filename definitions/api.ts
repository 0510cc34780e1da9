import type { Api } from "../core/api/api.ts";
import type { Engine } from "../core/api/engine.ts";
import { createRouter } from "../core/api/router.ts";
import { endpoints } from "./generated/endpoints.ts";

let elasticsearch: Api | undefined;

/** The endpoints for an engine. Elasticsearch's are the only ones described, so they serve for OpenSearch too. */
export function selectApi(engine?: Engine): Api {
  elasticsearch ??= createRouter(endpoints);
  return { ...elasticsearch, engine };
}
