import { formatTarget } from "../../core/api/router.ts";
import { warningsIn } from "../../core/cluster/warnings.ts";
import type { WireRequest } from "../../core/language/wire.ts";
import { credentials } from "../state/credentials.ts";
import { type Arrival, type ReadBody, readBody } from "./body.ts";
import { callWorkerOnce, withSignIn } from "./worker.ts";

const PROBE_TIMEOUT_MS = 15_000;

/** A cluster's answer, whatever its status. */
export interface Reply extends ReadBody {
  status: number;
  statusText: string;
  contentType: string;
  /** Where a redirect leads. */
  location?: string;
  warnings: string[];
  milliseconds: number;
  /** What `onArrival` was given for it, if anything. */
  arrival?: Arrival;
  /** What was asked, which tells how to read some tables. A recorded reply lacks it. */
  request?: Pick<WireRequest, "path" | "body">;
}

/** Sends a request through the Worker, to its default host when `host` is undefined. */
export function sendToCluster(
  request: WireRequest,
  host: string | undefined,
  signal?: AbortSignal,
  onArrival?: (arrival: Arrival) => void,
): Promise<Reply> {
  return withSignIn(() => sendOnce(request, host, signal, onArrival), "POST");
}

/** A GET that the page sends of its own accord. It never opens the sign-in dialog while the user works. */
export function probeCluster(path: string, host: string): Promise<Reply> {
  const request: WireRequest = { method: "GET", path, headers: {}, body: undefined };
  return withSignIn(() => sendOnce(request, host, AbortSignal.timeout(PROBE_TIMEOUT_MS)));
}

async function sendOnce(
  request: WireRequest,
  host: string | undefined,
  signal?: AbortSignal,
  onArrival?: (arrival: Arrival) => void,
): Promise<Reply> {
  const query = new URLSearchParams({ method: request.method, path: formatTarget(request) });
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
  const contentType = response.headers.get("content-type") ?? "";
  let arrival: Arrival | undefined;
  const whole: Promise<ReadBody> = readBody(response, (head) => {
    arrival = { contentType, head, whole };
    onArrival?.(arrival);
  });
  const body = await whole;
  const milliseconds = performance.now() - started;
  return {
    status: Number(status),
    statusText: response.headers.get("x-console-proxy-status-text") ?? "",
    contentType,
    location: response.headers.get("x-console-proxy-location") ?? undefined,
    warnings: warningsIn(response.headers.get("warning") ?? ""),
    ...body,
    arrival,
    milliseconds,
    request: { path: formatTarget(request), body: request.body },
  };
}
