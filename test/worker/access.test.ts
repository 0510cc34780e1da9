import { expect, test } from "vitest";
import { recorderForTest } from "../support/command.ts";
import {
  callProxy,
  clusterStatus,
  recordedHost,
  refusalOf,
  serverForTest,
  statusWithHost,
} from "../support/proxy.ts";

const guardedRoutes = [
  ["GET", "/api/console/es_config"],
  ["POST", "/api/console/proxy?method=GET&path=/"],
  ["POST", "/%61pi/console/proxy?method=GET&path=/"],
  ["POST", "/api/shares"],
  ["GET", "/api/shares/abc"],
  ["DELETE", "/api/shares/abc"],
  ["GET", "/s/abc.txt"],
  ["GET", "/s/abc%2Etxt"],
  ["GET", "/s/team/api/status"],
  ["POST", "/s/team/api/console/proxy?method=GET&path=/"],
  ["GET", "/s/team/internal/spaces"],
];

test.each([
  [{}, true, "ACCESS_TOKEN"],
  [{ PUBLIC: "false", ACCESS_TOKEN: " ", LOOPBACK: "true", ES_HOSTS: "broken" }, true, "PUBLIC=true"],
  [{ ACCESS_TEAM_DOMAIN: "team.example", ACCESS_AUD: "a" }, true, "Cloudflare Access"],
  [{ ACCESS_TOKEN: "open sesame" }, false, "x-searchpad-token"],
])("with %j (deployed: %s) every data route is closed", async (env, deployed, hint) => {
  const server = await serverForTest({ env, deployed });
  for (const [method, path] of guardedRoutes) {
    const headers = { "kbn-xsrf": "true", "x-searchpad-token": "" };
    expect(await refusalOf(fetch(server.url + path, { method, headers })), path).toMatchObject({
      status: 401,
      message: expect.stringContaining(hint),
    });
  }
  for (const path of [
    "/",
    "/s/",
    "/s/abc",
    "/s/abc/",
    "/s/abc.",
    "/s/abc)%22",
    "/s/api",
    "/s/team/app/dev_tools",
  ]) {
    expect(await (await fetch(server.url + path)).text(), path).toContain("<title>Searchpad");
  }
});

test("only the exact token opens it", async () => {
  const server = await serverForTest({ env: { ACCESS_TOKEN: "sesame" }, deployed: true });
  const statuses = [];
  for (const token of ["sesame", "sesam", "sesame1", "SESAME"]) {
    const headers = { "x-searchpad-token": token };
    statuses.push((await fetch(`${server.url}/api/console/es_config`, { headers })).status);
  }
  expect(statuses).toEqual([200, 401, 401, 401]);
});

test("PUBLIC serves everyone, read-only unless a host says otherwise", async () => {
  const recorder = await recorderForTest();
  const writable = { url: `${recorder.url}/writable`, readOnly: false };
  const env = { PUBLIC: "true", ES_HOSTS: JSON.stringify([recorder.url, writable]) };
  const server = await serverForTest({ env, deployed: true });
  const config = await (await fetch(`${server.url}/api/console/es_config`)).json();
  expect(config.hosts.map(({ readOnly }) => readOnly)).toEqual([true, false]);
  expect(clusterStatus(await callProxy(server, "GET /_search"))).toBe(200);
  expect((await callProxy(server, "DELETE /books")).status).toBe(403);
  expect(clusterStatus(await callProxy(server, "DELETE /books", { host: writable.url }))).toBe(200);
});

test.each([
  ["PUBLIC", "hunter2"],
  ["ES_HOSTS", "me:hunter2@localhost"],
])("a wrong %s is named, and not shown", async (name, value) => {
  const server = await serverForTest({ env: { [name]: value } });
  const { status, message } = await refusalOf(callProxy(server, "GET /"));
  expect(status).toBe(500);
  expect(message).toContain(name);
  expect(message).not.toContain("hunter2");
});

test("another site cannot use the proxy", async () => {
  const { server, recorder } = await recordedHost();
  const url = `${server.url}/api/console/proxy?method=GET&path=/`;
  expect(await refusalOf(fetch(url, { method: "POST" }))).toMatchObject({
    status: 403,
    code: "xsrf_required",
  });
  for (const headers of [
    { origin: "https://other.example" },
    { origin: "null" },
    { "sec-fetch-site": "same-site" },
  ]) {
    expect(await refusalOf(callProxy(server, "GET /", { headers }))).toMatchObject({
      status: 403,
      code: "cross_site",
    });
  }
  const preflight = await fetch(url, { method: "OPTIONS", headers: { origin: "https://other.example" } });
  expect(preflight.headers.has("access-control-allow-origin")).toBe(false);
  expect(recorder.requests).toEqual([]);
  expect(clusterStatus(await callProxy(server, "GET /", { headers: { origin: server.url } }))).toBe(200);
});

test("a local server refuses a foreign Host", async () => {
  const server = await serverForTest({});
  for (const path of ["/", "/api/console/es_config"]) {
    for (const host of ["other.example", "localhost.other.example:80"]) {
      expect(await statusWithHost(server.url + path, host)).toBe(403);
    }
  }
  expect(await statusWithHost(`${server.url}/api/console/es_config`, "localhost:1234")).toBe(200);
});

test("an unknown API route is a JSON 404, and no host a clear 400", async () => {
  const server = await serverForTest({});
  for (const path of ["/api/nothing", "/api/console/proxy"]) {
    expect(await refusalOf(fetch(server.url + path))).toMatchObject({ status: 404, code: "not_found" });
  }
  expect(await refusalOf(callProxy(server, "GET /"))).toMatchObject({ status: 400, code: "no_hosts" });
});
