import type { WireRequest } from "../../core/language/wire.ts";
import { warningsIn } from "../../core/warnings.ts";
import { credentials } from "../state/credentials.ts";
import { type Body, readBody } from "./body.ts";
import { callWorkerOnce, withSignIn } from "./worker.ts";

/** A cluster's answer, whatever its status. */
export interface Reply extends Body {
  status: number;
  statusText: string;
  contentType: string;
  /** Where a redirect leads. */
  location?: string;
  warnings: string[];
  milliseconds: number;
  /** False when the connection broke before the end of the body. */
  complete: boolean;
  /** What was asked, which tells how to read some tables. A recorded reply lacks it. */
  request?: Pick<WireRequest, "path" | "body">;
}

/** Sends a request through the Worker, to its default host when `host` is undefined. */
export function sendToCluster(
  request: WireRequest,
  host: string | undefined,
  signal?: AbortSignal,
): Promise<Reply> {
  return withSignIn(() => sendOnce(request, host, signal), "POST");
}

async function sendOnce(
  request: WireRequest,
  host: string | undefined,
  signal?: AbortSignal,
): Promise<Reply> {
  const query = new URLSearchParams({ method: request.method, path: request.path });
  if (host) query.set("host", host);
  // Not listed as the user's own header, so one stored for the host's Kibana wins instead of clashing.
  const authorization = credentials.peek().get(host ?? "");
  const started = performance.now();
  const response = await callWorkerOnce(`/api/console/proxy?${query}`, {
    method: "POST",
    signal,
    headers: {
      ...(authorization && { authorization }),
      ...request.headers,
      "x-searchpad-headers": Object.keys(request.headers).join(","),
    },
    body: request.body,
  });
  const status = response.headers.get("x-console-proxy-status-code");
  if (status === null) {
    throw new Error("Something other than Searchpad answered, perhaps a sign-in page. Reload the page.");
  }
  const { bytes, head, complete } = await readBody(response);
  const milliseconds = performance.now() - started;
  return {
    status: Number(status),
    statusText: response.headers.get("x-console-proxy-status-text") ?? "",
    contentType: response.headers.get("content-type") ?? "",
    location: response.headers.get("x-console-proxy-location") ?? undefined,
    warnings: warningsIn(response.headers.get("warning") ?? ""),
    bytes,
    head,
    milliseconds,
    complete,
    request: { path: request.path, body: request.body },
  };
}
