import assert from "node:assert/strict";
import { once } from "node:events";
import { Agent, createServer, type IncomingMessage, request } from "node:http";
import type { AddressInfo } from "node:net";

export const SEARCH_PATH = "/books/_search";
const QUERY = '{"query":{"match":{"title":"snow"}},"size":1}';
const HITS =
  '{"took":1,"timed_out":false,"hits":{"total":{"value":1,"relation":"eq"},"hits":[{"_index":"books","_id":"1","_score":1.0,"_source":{"title":"Snow Crash"}}]}}';

/** Checks nothing, and hands the cluster's reply on untouched. */
export const BARE_WORKER = `export default {
  fetch(request, env) {
    const path = new URL(request.url).searchParams.get("path");
    const headers = { "content-type": "application/json" };
    return fetch(env.ES_HOSTS + path, { method: "POST", headers, body: request.body });
  },
};`;

function textOf(message: IncomingMessage): Promise<string> {
  let text = "";
  message.on("data", (chunk) => {
    text += chunk;
  });
  return new Promise((resolve, reject) => message.on("end", () => resolve(text)).on("error", reject));
}

/** Answers the one search at once, and anything else with 400. */
export async function startSearchCluster() {
  const server = createServer(async (incoming, response) => {
    const isSearch = (await textOf(incoming)) === QUERY && incoming.url === SEARCH_PATH;
    response.statusCode = isSearch ? 200 : 400;
    response.setHeader("content-type", "application/json").end(isSearch ? HITS : "{}");
  });
  server.keepAliveTimeout = 0;
  await once(server.listen(0, "127.0.0.1"), "listening");
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    close: () => server.close().closeAllConnections(),
  };
}

/** Sends the search on kept connections, and throws unless the cluster's hits come back. */
export function searcher(url: string, extraHeaders: Record<string, string> = {}): () => Promise<void> {
  // Given up before workerd closes them, which it does after five idle seconds.
  const agent = new Agent({ keepAlive: true, timeout: 2000 });
  const headers = { "kbn-xsrf": "true", "content-type": "application/json", ...extraHeaders };
  return async () => {
    const reply = await new Promise<IncomingMessage>((resolve, reject) => {
      request(url, { method: "POST", agent, headers }, resolve).on("error", reject).end(QUERY);
    });
    assert.equal(await textOf(reply), HITS);
  };
}
