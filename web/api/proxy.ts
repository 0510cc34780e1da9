import type { ReadonlySignal } from "@preact/signals";
import { formatTarget } from "../../core/api/router.ts";
import { parseWarnings } from "../../core/cluster/errors.ts";
import type { WireRequest } from "../../core/language/wire.ts";
import { type IncomingBody, type ReadBody, readBody } from "./body.ts";
import { callWorkerOnce, type WorkerClient } from "./worker.ts";

const PROBE_TIMEOUT_MS = 15_000;

/** A cluster's response, whatever its status. */
export interface ClusterResponse extends ReadBody {
  status: number;
  statusText: string;
  contentType: string;
  /** Where a redirect leads. */
  location?: string;
  warnings: string[];
  milliseconds: number;
  /** What `onIncoming` was given for it, if anything. */
  incoming?: IncomingBody;
}

export interface ClusterProxy {
  /** Sends a request through the Worker, to its default host when `host` is undefined. */
  send(
    request: WireRequest,
    host: string | undefined,
    signal?: AbortSignal,
    onIncoming?: (incoming: IncomingBody) => void,
  ): Promise<ClusterResponse>;
  /** A GET that the page sends of its own accord. It never opens the sign-in dialog while the user works. */
  probe(path: string, host: string): Promise<ClusterResponse>;
}

/** `credentials` holds the Authorization header that was typed for each host's id. */
export function createProxy(
  worker: WorkerClient,
  credentials: ReadonlySignal<ReadonlyMap<string, string>>,
): ClusterProxy {
  const sendOnce: ClusterProxy["send"] = async (request, host, signal, onIncoming) => {
    const authorization = credentials.peek().get(host ?? "");
    const query = new URLSearchParams({ method: request.method, path: formatTarget(request) });
    if (host) query.set("host", host);
    const started = performance.now();
    const response = await callWorkerOnce(`/api/console/proxy?${query}`, {
      method: "POST",
      signal,
      headers: {
        // This is not listed as the user's own header, so credentials stored for the host's Kibana replace it.
        ...(authorization && { authorization }),
        ...request.headers,
        "x-searchpad-headers": Object.keys(request.headers).join(","),
      },
      body: request.body,
    });
    const status = response.headers.get("x-console-proxy-status-code");
    if (status === null) {
      throw new Error("Something other than Searchpad responded, perhaps a sign-in page. Reload the page.");
    }
    const contentType = response.headers.get("content-type") ?? "";
    let incoming: IncomingBody | undefined;
    const whole: Promise<ReadBody> = readBody(response, (head) => {
      incoming = { contentType, head, whole };
      onIncoming?.(incoming);
    });
    const body = await whole;
    return {
      status: Number(status),
      statusText: response.headers.get("x-console-proxy-status-text") ?? "",
      contentType,
      location: response.headers.get("x-console-proxy-location") ?? undefined,
      warnings: parseWarnings(response.headers.get("warning") ?? ""),
      ...body,
      incoming,
      milliseconds: performance.now() - started,
    };
  };

  return {
    send: (...parameters) => worker.withSignIn(() => sendOnce(...parameters), "POST"),
    probe(path, host) {
      const request: WireRequest = { method: "GET", path, headers: {}, body: undefined };
      return worker.withSignIn(() => sendOnce(request, host, AbortSignal.timeout(PROBE_TIMEOUT_MS)));
    },
  };
}
