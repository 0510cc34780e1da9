import { afterAll, beforeAll, expect, test } from "vitest";
import { selectApi } from "../../definitions/api.ts";
import { describeEngines } from "../support/cluster.ts";
import { callProxy, clusterStatus, serverForTest } from "../support/proxy.ts";
import { startServer } from "../support/server.ts";

const api = selectApi();
const { endpoints } = api;

describeEngines("the proxy on a real cluster", (cluster) => {
  let server: Awaited<ReturnType<typeof startServer>>;
  const document = '{"z":9007199254740993,"a":1.0,"title":"naïve 😀"}';
  const query = '{"query":{"match":{"title":"naïve"}}}\n';

  beforeAll(async () => {
    server = await startServer({ env: { ES_HOSTS: cluster.url } });
    const body = `{"index":{"_id":"1"}}\n${document}\n{"index":{"_id":"2"}}\n{"title":"other"}\n`;
    const headers = { "content-type": "application/x-ndjson" };
    const response = await callProxy(server, "POST /proxied/_bulk?refresh", { body, headers });
    expect((await response.json()).errors).toBe(false);
  });
  afterAll(() => server.close());

  test("a document comes back byte for byte", async () => {
    expect(await (await callProxy(server, "GET /proxied/_source/1")).text()).toBe(document);
  });

  test("GET with a body searches", async () => {
    const { hits } = await (await callProxy(server, "GET /proxied/_search", { body: query })).json();
    expect(hits.hits.map(({ _id }) => _id)).toEqual(["1"]);
  });

  test("GET with a body never writes", async () => {
    expect((await callProxy(server, "GET /proxied/_doc/3", { body: document })).status).toBe(400);
    expect(clusterStatus(await callProxy(server, "HEAD /proxied/_doc/3"))).toBe(404);
  });

  test("the cluster reads a body that travels in source", async () => {
    // No route of the table has an empty segment, but both engines ignore a trailing one.
    const { hits } = await (await callProxy(server, "GET /proxied/_search//", { body: query })).json();
    expect(hits.total.value).toBe(1);
  });

  test("errors, text and warnings come through", async () => {
    const missing = await callProxy(server, "GET /proxied-missing/_search");
    expect([missing.status, clusterStatus(missing)]).toEqual([200, 404]);
    expect(missing.headers.get("x-console-proxy-status-text")).toBe("Not Found");
    expect((await missing.json()).error.type).toBe("index_not_found_exception");

    const table = await callProxy(server, "GET /_cat/count/proxied?h=count");
    expect([table.headers.get("content-type"), await table.text()]).toEqual([
      "text/plain; charset=UTF-8",
      "2\n",
    ]);

    const body = '{"query":{"common":{"title":{"query":"other"}}}}';
    const deprecated = await callProxy(server, "GET /proxied/_search", { body });
    expect(deprecated.headers.get("warning")).toMatch(/^299 .*common/);
  });

  test("date math names an index", async () => {
    const response = await callProxy(server, "PUT /%3Cproxied-%7Bnow%2Fy%7Byyyy%7D%7D%3E");
    expect((await response.json()).index).toMatch(/^proxied-\d{4}$/);
  });

  test("a read-only host searches, and creates no index through an API that the engine lacks", async () => {
    const reader = await serverForTest({ env: { ES_HOSTS: cluster.url, PUBLIC: "true" }, deployed: true });
    expect(clusterStatus(await callProxy(reader, "POST /proxied/_search", { body: query }))).toBe(200);
    const routes = endpoints.filter(({ readOnly }) => readOnly).flatMap((endpoint) => endpoint.routes);
    for (const { pattern, methods } of routes.filter(({ pattern }) => pattern.startsWith("/{index}"))) {
      const path = pattern.replace(/\{\w+\}/g, "proxied-unwritten");
      for (const method of methods) {
        for (const body of [undefined, "{}"])
          await (await callProxy(reader, `${method} ${path}`, { body })).text();
      }
      expect(clusterStatus(await callProxy(server, "HEAD /proxied-unwritten")), pattern).toBe(404);
    }
  });
});
