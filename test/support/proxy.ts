import { request } from "node:http";
import { onTestFinished } from "vitest";
import { recorderForTest } from "./command.ts";
import type { RecorderHandler } from "./recorder.ts";
import { type ServerOptions, startServer } from "./server.ts";

export interface ProxyCall {
  host?: string;
  body?: BodyInit;
  headers?: Record<string, string>;
  signal?: AbortSignal;
}

/** Calls the proxy as a script would. `line` is a request line such as "GET /_search". */
export function callProxy(server: { url: string }, line: string, { host, headers, ...init }: ProxyCall = {}) {
  const [, method = "", path = ""] = /^(\S*) (.*)$/s.exec(line) ?? [];
  const query = new URLSearchParams({ method, path, ...(host && { host }) });
  const contentType = init.body === undefined ? {} : { "content-type": "application/json" };
  return fetch(`${server.url}/api/console/proxy?${query}`, {
    method: "POST",
    headers: { "kbn-xsrf": "true", ...contentType, ...headers },
    duplex: "half",
    ...init,
  });
}

/** The cluster's own status, or null for a refusal. */
export function clusterStatus(response: Response) {
  const status = response.headers.get("x-console-proxy-status-code");
  return status === null ? null : Number(status);
}

export async function refusalOf(response: Response | Promise<Response>) {
  const settled = await response;
  const { error } = await settled.json();
  return { status: settled.status, ...error };
}

/** A server that ends with the current test. */
export async function serverForTest(options: ServerOptions) {
  const server = await startServer(options);
  onTestFinished(server.close);
  return server;
}

/** A recorder, and a server with it as the one host. Both end with the current test. */
export async function recordedHost(settings: object = {}, handler?: RecorderHandler) {
  const recorder = await recorderForTest(handler);
  const server = await serverForTest({
    env: { ES_HOSTS: JSON.stringify([{ url: recorder.url, ...settings }]) },
  });
  return { recorder, server };
}

/** `fetch` does not let a caller choose the Host header. */
export function statusWithHost(url: string, host: string) {
  return new Promise((resolve, reject) => {
    request(url, { headers: { host } }, (response) => resolve(response.resume().statusCode))
      .on("error", reject)
      .end();
  });
}
