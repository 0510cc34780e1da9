import type { Definitions } from "../../core/api/definitions.ts";
import type { DefinitionsAsset } from "../../definitions/asset.ts";
import { callWorker } from "../state/worker.ts";

let loading: Promise<Definitions> | undefined;

/** Asks the Worker once. After a failure, the next call asks again. */
export function loadDefinitions(): Promise<Definitions> {
  loading ??= fetchDefinitions().catch((error: unknown) => {
    loading = undefined;
    throw error;
  });
  return loading;
}

async function fetchDefinitions(): Promise<Definitions> {
  const response = await callWorker("/api/console/api_server");
  const asset: DefinitionsAsset = await response.json();
  return asset.es;
}
