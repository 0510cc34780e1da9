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
  const { es } = await (await fetch(server.url + route)).json();
  expect(es.endpoints.search).toBeDefined();
  expect(es.endpoints["cluster.health"]).toBeUndefined();
});

test("a wrong DEPLOYMENT is a configuration error", async () => {
  const server = await serverForTest({ env: { DEPLOYMENT: "cloud" } });
  expect(await refusalOf(fetch(server.url + route))).toEqual({
    status: 500,
    code: "bad_configuration",
    message: "DEPLOYMENT must be stack or serverless.",
  });
});

test("the definitions need a way in, by the route and by their file", async () => {
  const server = await serverForTest({ deployed: true });
  for (const path of [route, "/api/definitions/stack.json"]) {
    expect((await refusalOf(fetch(server.url + path))).status).toBe(401);
  }
});

test("the Worker's script does not hold the definitions", () => {
  expect(statSync("dist/worker/app.js").size).toBeLessThan(600_000);
});
