import { readFile } from "node:fs/promises";
import type { DefinedApi } from "../core/api/api.ts";
import type { Definitions } from "../core/api/definitions.ts";
import { type Engine, type Flavour, parseFlavour } from "../core/api/engine.ts";
import { describeError } from "../core/text/wording.ts";
import { selectApi } from "../definitions/api.ts";
import { assetPath, type DefinitionsAsset } from "../definitions/asset.ts";
import { UsageError } from "./failure.ts";

/** Once built, this code is in `dist/cli/` and reads the page's copy of the definitions. */
const folder = new URL(
  import.meta.url.endsWith(".ts") ? "../definitions/generated/" : "../web/",
  import.meta.url,
);

const loaded = new Map<Flavour, Promise<Definitions>>();

/** An engine's API with its definitions. If the engine names no flavour, `DEPLOYMENT` gives it. */
export async function loadApi(engine: Engine = { product: "elasticsearch" }): Promise<DefinedApi> {
  return { ...selectApi(engine), definitions: await loadDefinitions(engine.flavour) };
}

/** Reads the definitions of a flavour on first use. */
export async function loadDefinitions(flavour: Flavour = readFlavour()): Promise<Definitions> {
  const definitions = loaded.get(flavour) ?? readDefinitions(flavour);
  loaded.set(flavour, definitions);
  return definitions;
}

function readFlavour(): Flavour {
  try {
    return parseFlavour(process.env.DEPLOYMENT);
  } catch (error) {
    throw new UsageError(describeError(error));
  }
}

async function readDefinitions(flavour: Flavour): Promise<Definitions> {
  try {
    const asset: DefinitionsAsset = JSON.parse(await readFile(new URL(assetPath(flavour), folder), "utf8"));
    return asset.es;
  } catch (error) {
    loaded.delete(flavour);
    throw new UsageError(`Cannot read the definitions (${describeError(error)}). Run npm run build.`);
  }
}
