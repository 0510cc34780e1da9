import { mkdirSync, writeFileSync } from "node:fs";
import { buildEndpointTable } from "./endpoint-table.ts";
import { readSpecification } from "./specification.ts";

const folder = new URL("generated/", import.meta.url);
const table = buildEndpointTable(readSpecification());

mkdirSync(folder, { recursive: true });
writeFileSync(
  new URL("endpoints.ts", folder),
  `// Written by definitions/generate.ts from Elastic's API specification (Apache-2.0).
import type { Endpoint } from "../../core/api/endpoints.ts";

export const endpoints: Endpoint[] = [
${table.map((endpoint) => JSON.stringify(endpoint)).join(",\n")}
];
`,
);
