import { KIBANA_HEADERS } from "../cluster/host.ts";
import type { WireRequest } from "../language/wire.ts";
import { isCredentialHeader, withoutCredentialParameters } from "./credentials.ts";

/** Every writer starts here, so none of them ever sees a credential. */
export function outgoing({ method, path, isKibana, headers, body }: WireRequest): WireRequest {
  const kept = Object.fromEntries(Object.entries(headers).filter(([name]) => !isCredentialHeader(name)));
  return {
    method,
    path: withoutCredentialParameters(path),
    headers: isKibana ? { ...KIBANA_HEADERS, ...kept } : kept,
    body,
    isKibana,
  };
}

/** A host's URL with its path prefix, and without credentials or a trailing slash. */
export function baseUrl(host = "http://localhost:9200"): string {
  return host.replace(/\/\/[^/]*@/, "//").replace(/\/$/, "");
}
