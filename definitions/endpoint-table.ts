import type { Endpoint } from "../core/api/endpoints.ts";
import { readOnlyOverrides } from "./overrides/read-only.ts";
import type { Specification, SpecifiedEndpoint } from "./specification.ts";

const readingPrivileges = new Set(["read", "view_index_metadata", "monitor"]);

export function buildEndpointTable(specification: Specification): Endpoint[] {
  const names = new Set(specification.endpoints.map(({ name }) => name));
  const stale = Object.keys(readOnlyOverrides).filter((name) => !names.has(name));
  if (stale.length > 0) throw new Error(`Read-only overrides name no endpoint: ${stale.join(", ")}.`);

  return specification.endpoints.map((endpoint) => ({
    name: endpoint.name,
    routes: endpoint.urls.map(({ path, methods }) => ({ pattern: path, methods })),
    body: bodyOf(endpoint, specification),
    readOnly: (readOnlyOverrides[endpoint.name] ?? needsOnlyReading(endpoint)) || undefined,
  }));
}

function bodyOf(endpoint: SpecifiedEndpoint, specification: Specification): Endpoint["body"] {
  if (specification.typeNamed(endpoint.request).body?.kind === "no_body") return undefined;
  return endpoint.requestMediaType?.[0] === "application/x-ndjson" ? "ndjson" : "json";
}

function needsOnlyReading({ privileges }: SpecifiedEndpoint): boolean {
  const { index = [], cluster = [] } = privileges ?? {};
  return (
    index.length > 0 &&
    index.every((privilege) => readingPrivileges.has(privilege)) &&
    cluster.every((privilege) => privilege === "monitor")
  );
}
