import type { Definitions } from "../core/api/definitions.ts";
import type { Flavour } from "../core/api/engine.ts";

/** The response of `api_server`, which is also the file that the command line reads. */
export interface DefinitionsAsset {
  es: Definitions & { name: string };
}

/** The folder among the page's files. The Worker handles every path under `api/`, so no browser can fetch them directly. */
export const ASSET_FOLDER = "api/definitions";

export function assetPath(flavour: Flavour): string {
  return `${ASSET_FOLDER}/${flavour}.json`;
}
