import type { Host } from "../../core/hosts.ts";
import { findEndpoint } from "../../definitions/endpoints.ts";
import { Refusal } from "../refusal.ts";
import type { Target } from "./target.ts";

/** Refuses what the host's `proxyFilter` or `readOnly` rules out. */
export function enforcePolicy(host: Host, method: string, target: Target): void {
  const path = `${target.isKibana ? "kbn:" : ""}${plainSpelling(target.path)}`;
  if (host.proxyFilter && !host.proxyFilter.some((filter) => filter.test(path))) {
    throw new Refusal(
      403,
      "filtered",
      `This host's proxyFilter does not allow ${path}. Ask its operator to add it.`,
    );
  }
  if (host.readOnly && (target.isKibana || !findEndpoint(target.path, method)?.readOnly)) {
    throw new Refusal(
      403,
      "read_only",
      `This host is read-only, and ${method} ${path} is not known to only read documents, mappings, index metadata or cluster health. Run it on a host that allows writing.`,
    );
  }
}

/** One spelling for the many of a path. An encoded slash stays encoded, because it is part of a name. */
function plainSpelling(path: string): string {
  return path.replace(/\/+/g, "/").replace(/(%(?!2f)[\da-f]{2})+/gi, (escapes) => {
    const bytes = escapes.split("%").slice(1);
    return new TextDecoder().decode(Uint8Array.from(bytes, (code) => Number.parseInt(code, 16)));
  });
}
