import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Endpoint } from "../core/api/api.ts";
import { type Definitions, listEndpoints } from "../core/api/definitions.ts";
import { FLAVOURS } from "../core/api/engine.ts";
import { ASSET_FOLDER, assetPath, type DefinitionsAsset } from "./asset.ts";
import { assemble, filterByFlavour } from "./build/assemble.ts";
import { formatDiagnostic, readFiles } from "./build/file.ts";
import { generateDefinitions } from "./elasticsearch/generator/endpoints.ts";
import { readSpecification } from "./elasticsearch/generator/specification.ts";
import { publishDefinitions } from "./publish.ts";

const root = join(import.meta.dirname, "..");
const target = join(import.meta.dirname, "generated");

// Users keep their own files directly under definitions/overrides/ and definitions/manual/.
const files = readFiles(root, ["definitions/elasticsearch", "definitions"]);
const { definitions, diagnostics } = assemble(generateDefinitions(readSpecification()), files);
for (const diagnostic of diagnostics) console.error(formatDiagnostic(diagnostic));
if (!definitions) {
  console.error("The definitions were not built. docs/definitions.md describes their format.");
  process.exit(1);
}

mkdirSync(join(target, ASSET_FOLDER), { recursive: true });
for (const flavour of FLAVOURS) {
  const asset: DefinitionsAsset = { es: { name: "es", ...filterByFlavour(flavour, definitions) } };
  writeFileSync(join(target, assetPath(flavour)), JSON.stringify(asset));
}
publishDefinitions();
writeFileSync(join(target, "definitions.json"), JSON.stringify(definitions));
writeFileSync(
  join(target, "endpoints.ts"),
  `// Written by definitions/generate.ts from Elastic's API specification (Apache-2.0).
import type { Endpoint } from "../../core/api/api.ts";

export const endpoints: Endpoint[] = [
${buildEndpointTable(definitions)
  .map((endpoint) => JSON.stringify(endpoint))
  .join(",\n")}
];
`,
);

/** The cluster's endpoints, for the Worker and for the editor before the body rules load. Earlier ones win a tie. */
function buildEndpointTable(definitions: Definitions): Endpoint[] {
  return listEndpoints(definitions).flatMap(({ definition: _, ...endpoint }) => {
    const routes = endpoint.routes.filter(({ isKibana }) => !isKibana);
    return routes.length > 0 ? { ...endpoint, routes } : [];
  });
}
