import { readFile } from "node:fs/promises";
import type { Definitions, Deployment } from "../core/api/definitions.ts";
import { parseDeployment } from "../core/api/deployment.ts";
import { describeError } from "../core/text/wording.ts";
import { assetPath, type DefinitionsAsset } from "../definitions/asset.ts";
import { EXIT, Failure } from "./failure.ts";

/** Built, this code lies in `dist/cli/`, and shares the page's copy. */
const folder = new URL(
  import.meta.url.endsWith(".ts") ? "../definitions/generated/" : "../web/",
  import.meta.url,
);

const loaded = new Map<Deployment, Promise<Definitions>>();

/** The definitions for the environment's `DEPLOYMENT`, read on first use. */
export async function loadDefinitions(): Promise<Definitions> {
  const deployment = readDeployment();
  const definitions = loaded.get(deployment) ?? read(deployment);
  loaded.set(deployment, definitions);
  return definitions;
}

function readDeployment(): Deployment {
  try {
    return parseDeployment(process.env.DEPLOYMENT);
  } catch (error) {
    throw new Failure(EXIT.usage, describeError(error));
  }
}

async function read(deployment: Deployment): Promise<Definitions> {
  try {
    const asset: DefinitionsAsset = JSON.parse(
      await readFile(new URL(assetPath(deployment), folder), "utf8"),
    );
    return asset.es;
  } catch (error) {
    loaded.delete(deployment);
    throw new Failure(
      EXIT.usage,
      `Cannot read the definitions (${describeError(error)}). Run npm run build.`,
    );
  }
}
