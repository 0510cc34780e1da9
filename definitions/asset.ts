import type { Definitions, Deployment } from "../core/api/definitions.ts";

/** The reply of `api_server`, which is also the file that the command line reads. */
export interface DefinitionsAsset {
  es: Definitions & { name: string };
}

/** Among the page's files. The Worker answers everything under `api/`, so only it can read them there. */
export const ASSET_FOLDER = "api/definitions";

export function assetPath(deployment: Deployment): string {
  return `${ASSET_FOLDER}/${deployment}.json`;
}
