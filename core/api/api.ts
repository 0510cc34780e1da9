import type { Engine } from "./engine.ts";
import { type Route, type Router, splitPath, type Target } from "./router.ts";

export interface Endpoint {
  name: string;
  routes: Route[];
  /** Absent when the endpoint takes no body. */
  body?: "json" | "ndjson";
  /** It only reads documents, mappings, index metadata or cluster health. */
  readOnly?: true;
}

/** The endpoints of an engine. Whatever needs to know what a request does is given one of these. */
export interface Api extends Router<Endpoint> {
  /** Undefined while the host's engine is not known. */
  readonly engine?: Engine | undefined;
}

/** Whether the endpoint wants newline-delimited JSON, even for one document. */
export function takesNdjson({ path, isKibana }: Target, api: Api | undefined): boolean {
  if (!api || isKibana) return false;
  // Elasticsearch 7 also takes `/index/type/_bulk`, which the specification no longer has.
  const match = api.match({ path }) ?? api.match({ path: splitPath(path).slice(2).join("/") });
  return match?.endpoint.body === "ndjson";
}

/** Whether sending the request twice could do something twice. */
export function mayWrite(request: Target & { method: string }, api: Api | undefined): boolean {
  return request.method !== "GET" && request.method !== "HEAD" && !api?.match(request)?.endpoint.readOnly;
}
