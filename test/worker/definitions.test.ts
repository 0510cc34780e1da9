import { statSync } from "node:fs";
import { expect, test } from "vitest";
import { refusalOf, serverForTest } from "../support/proxy.ts";

const route = "/api/console/api_server";

test("serves the definitions, and 304 to a caller who has them", async () => {
  const server = await serverForTest({});
  const response = await fetch(server.url + route);
  const { es } = await response.json();
  expect(Object.keys(es)).toEqual(["name", "globals", "endpoints"]);
  expect(es.endpoints.search.patterns).toContain("{index}/_search");
  expect(es.endpoints["cluster.health"].methods).toEqual(["GET"]);
  expect(response.headers.get("cache-control")).toBe("private, no-cache");

  const etag = response.headers.get("etag")!;
  const strong = etag.replace("W/", "");
  for (const known of [etag, `W/${strong}`, `"other", ${strong}`]) {
    const again = await fetch(server.url + route, { headers: { "if-none-match": known } });
    expect([again.status, await again.text()]).toEqual([304, ""]);
  }
  const stale = await fetch(server.url + route, { method: "HEAD", headers: { "if-none-match": '"other"' } });
  expect(stale.status).toBe(200);
});

test("DEPLOYMENT=serverless leaves out what serverless lacks", async () => {
  const server = await serverForTest({ env: { DEPLOYMENT: "serverless" } });
  const stack = await fetch((await serverForTest({})).url + route);
  const { endpoints } = (await stack.json()).es;
  const response = await fetch(server.url + route, {
    headers: { "if-none-match": stack.headers.get("etag")! },
  });
  expect(response.status).toBe(200);
  const { es } = await response.json();
  for (const name of ["search", "kibana.data_views.list"]) expect(es.endpoints[name]).toBeDefined();
  for (const name of ["cluster.health", "kibana.saved_objects.find"]) {
    expect([name in endpoints, name in es.endpoints]).toEqual([true, false]);
  }
});

test("a wrong DEPLOYMENT is a configuration error", async () => {
  const server = await serverForTest({ env: { DEPLOYMENT: "cloud" } });
  expect(await refusalOf(fetch(server.url + route))).toEqual({
    status: 500,
    code: "bad_configuration",
    message: "DEPLOYMENT must be stack or serverless.",
  });
});

test("the definitions need authentication, by the route and by their file", async () => {
  const server = await serverForTest({ deployed: true });
  for (const path of [route, "/api/definitions/stack.json"]) {
    expect((await refusalOf(fetch(server.url + path))).status).toBe(401);
  }
});

test("the Worker's script does not hold the definitions", () => {
  expect(statSync("dist/worker/app.js").size).toBeLessThan(600_000);
});
