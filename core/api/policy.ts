import type { Host } from "../cluster/host.ts";
import type { Api, Endpoint } from "./api.ts";
import { formatTarget, splitPath } from "./router.ts";
import { type ContextRequest, closesOnlyByIds, findClosingKey } from "./search-contexts.ts";

export interface Breach {
  code: "filtered" | "read_only";
  message: string;
}

/** Why the host's `proxyFilter` or `readOnly` rules a request out. The query and body matter only for closing. */
export function findBreach(
  host: Host,
  method: string,
  target: ContextRequest & { isKibana: boolean },
  api: Api,
): Breach | undefined {
  if (!host.proxyFilter && !host.readOnly) return undefined;
  const path = formatTarget({ ...target, path: plainSpelling(target.path) });
  if (host.proxyFilter && !host.proxyFilter.some((filter) => filter.test(path))) {
    return {
      code: "filtered",
      message: `This host's proxyFilter does not allow ${path}. Ask its operator to add it.`,
    };
  }
  if (!host.readOnly) return undefined;
  const endpoint = target.isKibana ? undefined : api.match({ path: target.path, method })?.endpoint;
  const closingKey = target.isKibana ? undefined : findClosingKey(method, target.path, endpoint);
  if (closingKey) {
    if (closesOnlyByIds(target, closingKey)) return undefined;
    return {
      code: "read_only",
      message: `This host is read-only, so it closes a scroll or a point in time only by its id, and never all of them. Send {"${closingKey}": "…"} with the id from the response.`,
    };
  }
  if (!endpoint?.readOnly) {
    return {
      code: "read_only",
      message: `This host is read-only, and ${method} ${path} is not known to only read documents, mappings, index metadata or cluster health. Run it on a host that allows writing.`,
    };
  }
  const name = findMisleadingName(target.path, endpoint);
  if (name === undefined) return undefined;
  return {
    code: "read_only",
    message: `This host is read-only, and the name "${name}" could lead ${method} ${path} to another API. Give the name in the body of _search or _mget instead.`,
  };
}

/**
 * A name in the path that could send the request elsewhere than `endpoint`. Elasticsearch 7 reads
 * `/books/_explain/_bulk` as `/{index}/{type}/_bulk`, and a gateway may decode `%2F` or drop `;parameters`.
 */
export function findMisleadingName(path: string, endpoint: Endpoint): string | undefined {
  const segments = splitPath(path);
  const fits = (part: string, index: number): boolean => part.startsWith("{") || part === segments[index];
  const parts = endpoint.routes
    .map(({ pattern }) => splitPath(pattern))
    .find((candidate) => candidate.length === segments.length && candidate.every(fits));
  return segments.map(plainSpelling).find((name, index) => {
    const part = parts?.[index] ?? "{name}";
    if (!part.startsWith("{") || (part === "{fields}" && /^\w+$/.test(name))) return false;
    // An index has a slash only in date math, and no index can be created under a name with "<".
    if (part === "{index}" && /^[^<]*(%2f|\\)|^;/i.test(name)) return true;
    return name.split(/%2f|[;?#\\]/i).some((piece) => /^(_(?!all$)[a-z_]+|\.\.)$/.test(piece));
  });
}

/** One spelling for the many of a path. An encoded slash stays encoded, because it is part of a name. */
function plainSpelling(path: string): string {
  return path.replace(/\/+/g, "/").replace(/(%(?!2f)[\da-f]{2})+/gi, (escapes) => {
    const bytes = escapes.split("%").slice(1);
    return new TextDecoder().decode(Uint8Array.from(bytes, (code) => Number.parseInt(code, 16)));
  });
}
