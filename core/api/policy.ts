import { Refusal } from "../cluster/errors.ts";
import type { Host } from "../cluster/host.ts";
import { withoutQuery } from "../text/url.ts";
import type { Api } from "./api.ts";
import { formatTarget, parameterName, type Route, splitPath } from "./router.ts";
import { type CheckedRequest, closesOnlyByIds, findClosingKey } from "./search-contexts.ts";

/** Why the host's `proxyFilter` or `readOnly` rules a request out, or undefined if they allow it. */
export function findRefusal(
  host: Pick<Host, "name" | "proxyFilter" | "readOnly">,
  request: CheckedRequest,
  api: Api,
): Refusal | undefined {
  if (!host.proxyFilter && !host.readOnly) return undefined;
  const { method, isKibana } = request;
  const path = formatTarget({ path: normalisePath(withoutQuery(request.path)), isKibana });
  if (host.proxyFilter && !host.proxyFilter.some((filter) => filter.test(path))) {
    const message = `This host's proxyFilter does not allow ${path}. Ask its operator to add it.`;
    return new Refusal(403, "filtered", message);
  }
  if (!host.readOnly) return undefined;

  const refuse = (reason: string): Refusal => {
    const message = `${host.name || "This host"} is read-only, so ${method} ${path} was not sent. ${reason}`;
    return new Refusal(403, "read_only", message);
  };
  const match = isKibana ? undefined : api.match(request);
  const closingKey = findClosingKey(request, match?.endpoint);
  if (closingKey) {
    if (closesOnlyByIds(request, closingKey, match?.params[closingKey])) return undefined;
    return refuse(
      `It closes a scroll or a point in time only by its id, and never all of them. Send {"${closingKey}": "…"} with the id from the response.`,
    );
  }
  if (!match?.endpoint.readOnly) {
    return refuse(
      "It allows only reading documents, mappings, index metadata and cluster health. Use a host that allows writing.",
    );
  }
  const name = findMisleadingName(request.path, match.route);
  if (name === undefined) return undefined;
  return refuse(
    `The name "${name}" could lead to another API. Give the name in the body of _search or _mget instead.`,
  );
}

/**
 * Finds a name in the path that could send the request somewhere other than its route. Elasticsearch 7 reads
 * `/books/_explain/_bulk` as `/{index}/{type}/_bulk`, and a gateway may decode `%2F` or drop `;parameters`.
 */
export function findMisleadingName(path: string, route: Route): string | undefined {
  const parameters = splitPath(route.pattern).map(parameterName);
  const names = splitPath(path).map(normalisePath);
  return names.find((name, index) => {
    const parameter = parameters[index];
    if (parameter === undefined || (parameter === "fields" && /^\w+$/.test(name))) return false;
    // An index has a slash only in date math, and no index can be created under a name with "<".
    if (parameter === "index" && /^[^<]*(%2f|\\)|^;/i.test(name)) return true;
    return name.split(/%2f|[;?#\\]/i).some((piece) => /^(_(?!all$)[a-z_]+|\.\.)$/.test(piece));
  });
}

/** Joins repeated slashes and decodes escapes. An encoded slash stays encoded, because it is part of a name. */
function normalisePath(path: string): string {
  return path.replace(/\/+/g, "/").replace(/(%(?!2f)[\da-f]{2})+/gi, (escapes) => {
    const bytes = escapes.split("%").slice(1);
    return new TextDecoder().decode(Uint8Array.from(bytes, (code) => Number.parseInt(code, 16)));
  });
}
