import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { DEPLOYMENTS } from "../core/api/deployment.ts";
import { assemble } from "./assembly.ts";
import { ASSET_FOLDER, assetPath, type DefinitionsAsset } from "./asset.ts";
import { availableIn } from "./availability.ts";
import { buildEndpointTable } from "./endpoint-table.ts";
import { readFiles } from "./file.ts";
import { describeRemark } from "./finding.ts";
import { generateDefinitions } from "./generator/endpoints.ts";
import { readSpecification } from "./generator/specification.ts";
import { publishDefinitions } from "./publish.ts";

const source = import.meta.dirname;
const target = join(source, "generated");

const { definitions, remarks } = assemble(generateDefinitions(readSpecification()), readFiles(source));
for (const remark of remarks) console.error(describeRemark(remark));
if (!definitions) {
  console.error("The definitions were not built. docs/definitions.md describes their format.");
  process.exit(1);
}

mkdirSync(join(target, ASSET_FOLDER), { recursive: true });
for (const deployment of DEPLOYMENTS) {
  const asset: DefinitionsAsset = { es: { name: "es", ...availableIn(deployment, definitions) } };
  writeFileSync(join(target, assetPath(deployment)), JSON.stringify(asset));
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
