import type { Host } from "../hosts.ts";
import type { EndpointMatcher } from "./endpoints.ts";

export interface Breach {
  code: "filtered" | "read_only";
  message: string;
}

/** Why the host's `proxyFilter` or `readOnly` rules a request out. `target.path` is encoded, without a query. */
export function policyBreach(
  host: Host,
  method: string,
  target: { path: string; isKibana: boolean },
  findEndpoint: EndpointMatcher,
): Breach | undefined {
  const path = `${target.isKibana ? "kbn:" : ""}${plainSpelling(target.path)}`;
  if (host.proxyFilter && !host.proxyFilter.some((filter) => filter.test(path))) {
    return {
      code: "filtered",
      message: `This host's proxyFilter does not allow ${path}. Ask its operator to add it.`,
    };
  }
  if (host.readOnly && (target.isKibana || !findEndpoint(target.path, method)?.readOnly)) {
    return {
      code: "read_only",
      message: `This host is read-only, and ${method} ${path} is not known to only read documents, mappings, index metadata or cluster health. Run it on a host that allows writing.`,
    };
  }
  return undefined;
}

/** One spelling for the many of a path. An encoded slash stays encoded, because it is part of a name. */
function plainSpelling(path: string): string {
  return path.replace(/\/+/g, "/").replace(/(%(?!2f)[\da-f]{2})+/gi, (escapes) => {
    const bytes = escapes.split("%").slice(1);
    return new TextDecoder().decode(Uint8Array.from(bytes, (code) => Number.parseInt(code, 16)));
  });
}
