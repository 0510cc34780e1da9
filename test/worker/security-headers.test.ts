import { readdirSync } from "node:fs";
import { expect, test } from "vitest";
import { DATA_HEADERS, pageHeaders } from "../../core/deployment/security-headers.ts";
import { serverForTest } from "../support/proxy.ts";
import type { ServerOptions } from "../support/server.ts";

async function serverWith(options: ServerOptions) {
  const server = await serverForTest(options);
  return (path: string, init?: RequestInit) => fetch(server.url + path, init);
}

async function headersOf(reply: Promise<Response>) {
  const response = await reply;
  await response.arrayBuffer();
  return Object.fromEntries(response.headers);
}

const chunk = readdirSync(new URL("../../dist/web/assets", import.meta.url)).find((name) =>
  /\.js$/.test(name),
);

test.each([false, true])("every reply has its headers (deployed: %s)", async (deployed) => {
  const call = await serverWith({ deployed });
  for (const path of ["/", "/app/dev_tools", "/s/abc", "/theme.js", `/assets/${chunk}`]) {
    const headers = await headersOf(call(path));
    expect(headers, path).toMatchObject(pageHeaders());
    expect(headers["content-security-policy"]).toMatch(/^default-src 'none'; script-src 'self';/);
    // This one comes from _headers alone.
    expect(headers["access-control-allow-origin"], path).toBe(path.startsWith("/assets/") ? "*" : undefined);
  }
  for (const path of ["/api/console/es_config", "/api/console/api_server", "/api/none", "/s/abc.txt"]) {
    const headers = await headersOf(call(path));
    expect(headers, path).toMatchObject(DATA_HEADERS);
    expect(headers).not.toHaveProperty("access-control-allow-origin");
  }
});

test("the page's policy names LOAD_FROM_ORIGINS, also when a cached page is confirmed", async () => {
  const LOAD_FROM_ORIGINS = "https://docs.example.com/a;b/ http://localhost:3000 http://[::1]:4000/";
  const call = await serverWith({ env: { LOAD_FROM_ORIGINS } });
  const { etag = "" } = await headersOf(call("/"));
  const confirmed = await call("/", { headers: { "if-none-match": etag } });
  expect(confirmed.status).toBe(304);
  expect(confirmed.headers.get("content-security-policy")).toContain(
    "https://api.github.com https://docs.example.com http://localhost:3000 http://*:4000;",
  );
});

test("the page loads when LOAD_FROM_ORIGINS is wrong", async () => {
  const call = await serverWith({ env: { LOAD_FROM_ORIGINS: "nonsense" } });
  expect(await headersOf(call("/"))).toMatchObject(pageHeaders());
});
