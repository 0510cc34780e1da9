import { readFile } from "node:fs/promises";
import type { Definitions, Deployment } from "../core/api/definitions.ts";
import { parseDeployment } from "../core/api/deployment.ts";
import { messageOf } from "../core/error-message.ts";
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
    throw new Failure(EXIT.usage, messageOf(error));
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
    throw new Failure(EXIT.usage, `Cannot read the definitions (${messageOf(error)}). Run npm run build.`);
  }
}
