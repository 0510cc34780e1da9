import type { Api } from "../../core/api/api.ts";
import type { Definitions } from "../../core/api/definitions.ts";
import type { Engine } from "../../core/api/engine.ts";
import type { DefinitionsAsset } from "../../definitions/asset.ts";
import type { WorkerClient } from "./worker.ts";

/** The endpoints of an engine. Their table is too large for the first script, so it is a chunk of its own. */
export async function loadApi(engine?: Engine): Promise<Api> {
  const { selectApi } = await import("../../definitions/api.ts");
  return selectApi(engine);
}

/** The parameters, bodies and descriptions that completion, lint and hover work from. */
export async function fetchDefinitions(worker: WorkerClient): Promise<Definitions> {
  const response = await worker.call("/api/console/api_server");
  const asset: DefinitionsAsset = await response.json();
  return asset.es;
}
