import { afterAll, beforeAll, beforeEach, describe, expect, test } from "vitest";
import { callProxy, clusterStatus, refusalOf, serverForTest } from "../support/proxy.ts";
import { startRecorder } from "../support/recorder.ts";
import { startServer } from "../support/server.ts";

let recorder: Awaited<ReturnType<typeof startRecorder>>;
let server: Awaited<ReturnType<typeof startServer>>;
const at = (prefix: string) => ({ host: `${recorder.url}/${prefix}` });
const sent = () => recorder.requests.map(({ method, url }) => `${method} ${url}`);

beforeAll(async () => {
  recorder = await startRecorder();
  const hosts = [
    recorder.url,
    {
      url: `${recorder.url.replace("//", "//me:p%40ss@")}/secured`,
      name: "Secured",
      headers: { "x-team": "red" },
      kibana: `${recorder.url}/kibana`,
    },
    { url: `${recorder.url}/reading`, readOnly: true, apiKey: "the-key", kibana: `${recorder.url}/kibana` },
    { url: `${recorder.url}/filtered`, proxyFilter: ["^/books/", "^/_cat/(?!nodes)"] },
  ];
  server = await startServer({ env: { ES_HOSTS: JSON.stringify(hosts), REQUEST_HEADERS: "X-Tenant" } });
});
beforeEach(() => recorder.requests.splice(0));
afterAll(() => Promise.all([server.close(), recorder.close()]));

describe("hosts", () => {
  test("es_config lists them without credentials", async () => {
    const text = await (await fetch(`${server.url}/api/console/es_config`)).text();
    const config = JSON.parse(text);
    expect(config.host).toBe(`${recorder.url}/`);
    expect(config.allHosts).toEqual(
      ["/", "/secured/", "/reading/", "/filtered/"].map((end) => recorder.url + end),
    );
    expect(config.hosts[1]).toEqual({
      id: config.allHosts[1],
      url: config.allHosts[1],
      name: "Secured",
      readOnly: false,
      hasCredentials: true,
    });
    expect(text).not.toMatch(/me:|p%40ss|the-key|Basic|"red"/);
  });

  test("the configured credentials are sent, not the caller's", async () => {
    const host = `${recorder.url.replace("http://", "HTTP://other:one@")}/secured`;
    await callProxy(server, "get _search", { host, headers: { authorization: "Bearer mine" } });
    expect(sent()).toEqual(["GET /secured/_search"]);
    expect(recorder.requests[0].headers).toMatchObject({
      authorization: `Basic ${btoa("me:p@ss")}`,
      "x-team": "red",
    });
  });

  test.each(["/other", "/secured/deeper", "/?x", "#"])("a host ending in %s is off the list", async (end) => {
    const host = end === "#" ? "not a URL" : recorder.url + end;
    expect(await refusalOf(callProxy(server, "GET /", { host }))).toMatchObject({
      status: 400,
      code: "unknown_host",
    });
    expect(sent()).toEqual([]);
  });

  test("the sandbox's id never leads to a configured cluster", async () => {
    const refusal = await refusalOf(callProxy(server, "DELETE /books", { host: "sandbox" }));
    expect(refusal).toMatchObject({ status: 400, code: "unknown_host" });
    expect(sent()).toEqual([]);
  });
});

describe("paths", () => {
  test.each([
    ["/", "/"],
    [
      "/%3Clogs-%7Bnow%2Fd%7D%3E/_search?a=1&a=2&v&q=%2B+b",
      "/%3Clogs-%7Bnow%2Fd%7D%3E/_search?a=1&a=2&v&q=%2B+b",
    ],
    ["/.hidden/_doc/a..b?q=../..", "/.hidden/_doc/a..b?q=../.."],
    ["/books/_doc/a#b c\t\\é", "/books/_doc/a%23b%20c%09%5C%C3%A9"],
    ["//books", "//books"],
    ["@books", "/@books"],
  ])("%j arrives as %s below the prefix", async (path, arrived) => {
    await callProxy(server, `GET ${path}`, at("secured"));
    expect(sent()).toEqual([`GET /secured${arrived}`]);
  });

  const escapes = ["..", "/a/../b", "/%2e%2E/a", "/.%2e", "/./a", "/..%2fa", "..\\a", "/..;/a", "kbn:../a"];
  test.each(escapes)("%j is refused", async (path) => {
    const refusal = await refusalOf(callProxy(server, `DELETE ${path}`, at("secured")));
    expect(refusal).toMatchObject({ status: 400, code: "bad_path" });
    expect(sent()).toEqual([]);
  });

  test("a full URL, a missing path and an unknown method are refused", async () => {
    for (const line of [`GET ${recorder.url}/a`, "GET ", "TRACE /", " /"]) {
      expect((await callProxy(server, line)).status, line).toBe(400);
    }
    expect(sent()).toEqual([]);
  });

  test("kbn: goes to the host's Kibana, with its own kbn-xsrf", async () => {
    await callProxy(server, "POST kbn:api/spaces/space", { ...at("secured"), body: "{}" });
    await callProxy(server, "GET kbn:/api/status", at("secured"));
    expect(sent()).toEqual(["POST /kibana/api/spaces/space", "GET /kibana/api/status"]);
    expect(recorder.requests[0].headers).toMatchObject({
      "kbn-xsrf": "true",
      "osd-xsrf": "true",
      authorization: `Basic ${btoa("me:p@ss")}`,
    });
    expect(recorder.requests[0].headers).not.toHaveProperty("x-elastic-internal-origin");
    expect(await refusalOf(callProxy(server, "GET kbn:/api/status"))).toMatchObject({
      status: 400,
      code: "no_kibana",
    });
  });
});

describe("bodies", () => {
  const body = '{"n":9007199254740993,"f":1.0,"s":"é & 😀+"}\n';

  test("one that a public Searchpad checks arrives as it was, or is refused with the reason", async () => {
    const visitor = await serverForTest({ env: { ES_HOSTS: recorder.url, PUBLIC: "true" } });
    await callProxy(visitor, "POST /_search", { body });
    expect(recorder.requests[0].body.toString()).toBe(body);
    expect(recorder.requests[0].headers["content-length"]).toBe(String(Buffer.byteLength(body)));
    for (const [unchecked, message] of [
      [" ".repeat(2 ** 20 + 1), "at most 1 MiB"],
      [Buffer.from([0xbf, 0xff]), "UTF-8"],
    ]) {
      expect((await refusalOf(callProxy(visitor, "POST /_search", { body: unchecked }))).message).toContain(
        message,
      );
    }
    expect(sent()).toHaveLength(1);
  });

  test.each([
    ["PUT /books/_doc/1", "PUT /books/_doc/1"],
    ["DELETE /_search/scroll", "DELETE /_search/scroll"],
    ["GET /books/_search?size=1", "POST /books/_search?size=1"],
  ])("%s keeps its bytes, as %s", async (line, arrived) => {
    await callProxy(server, line, { body });
    expect(sent()).toEqual([arrived]);
    expect(recorder.requests[0].body.toString()).toBe(body);
    expect(recorder.requests[0].headers["content-length"]).toBe(String(Buffer.byteLength(body)));
  });

  test("an empty body, of known length or not, leaves GET alone", async () => {
    await callProxy(server, "GET /books/_doc/1", { body: "" });
    await callProxy(server, "GET /books/_doc/1", { body: ReadableStream.from([]) });
    expect(sent()).toEqual(["GET /books/_doc/1", "GET /books/_doc/1"]);
  });

  test.each(["GET /books/_doc/1", "HEAD /books", "GET /_refresh", "GET kbn:/a"])(
    "%s takes no body",
    async (line) => {
      const refusal = await refusalOf(callProxy(server, line, { ...at("secured"), body }));
      expect(refusal).toMatchObject({ status: 400, message: expect.stringContaining("takes no body") });
      expect(sent()).toEqual([]);
    },
  );

  test("an unknown GET carries its body in source", async () => {
    await callProxy(server, "GET /_plugins/_thing?v", { body });
    const [{ method, url, body: arrived }] = recorder.requests;
    expect([method, arrived.length]).toEqual(["GET", 0]);
    expect(Object.fromEntries(new URL(url, recorder.url).searchParams)).toEqual({
      v: "",
      source: body,
      source_content_type: "application/json",
    });
  });

  test.each([1400, 5000, 20_000_000])("source cannot hold %i quotes", async (count) => {
    const refusal = await refusalOf(callProxy(server, "GET /_plugins/_thing", { body: '"'.repeat(count) }));
    expect(refusal).toMatchObject({ status: 413, message: expect.stringContaining("4 kB") });
    expect(sent()).toEqual([]);
  });

  test("a second source is refused", async () => {
    expect((await refusalOf(callProxy(server, "GET /_thing?source=1", { body }))).code).toBe(
      "source_conflict",
    );
  });

  test("a body without a type gets its endpoint's", async () => {
    const url = `${server.url}/api/console/proxy?method=POST&path=_bulk`;
    await fetch(url, { method: "POST", headers: { "kbn-xsrf": "true" }, body: Buffer.from(body) });
    expect(recorder.requests[0].headers["content-type"]).toBe("application/x-ndjson");
  });
});

describe("headers", () => {
  test("a kbn: request may set the internal origin, and repeat the headers that it gets anyway", async () => {
    const written = { "x-elastic-internal-origin": "Kibana", "osd-xsrf": "mine" };
    const headers = { ...written, "x-searchpad-headers": Object.keys(written).join() };
    await callProxy(server, "GET kbn:/internal/a", { ...at("secured"), headers });
    expect(recorder.requests[0].headers).toMatchObject({
      "x-elastic-internal-origin": "Kibana",
      "osd-xsrf": "true",
    });
    expect(await refusalOf(callProxy(server, "GET /", { headers }))).toMatchObject({
      code: "header_not_allowed",
    });
  });

  test.each(["GET /files/_doc/a.pdf", "HEAD /a.pdf", "POST /_search", "PUT /a.pdf", "DELETE /a.pdf"])(
    "%s passes by every cache",
    async (line) => {
      await callProxy(server, line);
      expect(recorder.requests[0].headers).toMatchObject({ "cache-control": "no-cache", pragma: "no-cache" });
    },
  );

  test("only allowed ones are forwarded", async () => {
    const allowed = { accept: "text/csv", "x-opaque-id": "7", "x-tenant": "a", authorization: "Bearer mine" };
    const others = { cookie: "a=b", "x-searchpad-token": "t", "x-other": "1" };
    await callProxy(server, "GET /", { headers: { ...allowed, ...others } });
    const [{ headers }] = recorder.requests;
    expect(headers).toMatchObject(allowed);
    for (const name of [...Object.keys(others), "kbn-xsrf", "user-agent"])
      expect(headers).not.toHaveProperty(name);
  });

  test("the browser's accept is not taken for the user's", async () => {
    await callProxy(server, "GET /", { headers: { accept: "text/csv", "x-searchpad-headers": "" } });
    await callProxy(server, "GET /", { headers: { accept: "text/csv", "x-searchpad-headers": "Accept" } });
    expect(recorder.requests.map(({ headers }) => headers.accept)).toEqual([undefined, "text/csv"]);
  });

  test.each(["x-other", "cookie", "authorization"])(
    "a written %s that would be dropped is an error",
    async (name) => {
      const headers = { [name]: "1", "x-searchpad-headers": `accept, ${name}` };
      const refusal = await refusalOf(callProxy(server, "GET /", { ...at("secured"), headers }));
      expect(refusal).toMatchObject({ status: 400, message: expect.stringContaining(name) });
      expect(sent()).toEqual([]);
    },
  );
});

describe("policy", () => {
  const reads = ["GET /", "POST /books/_search", "HEAD /books/_doc/1", "GET /books", "GET /_cat/indices?v"];
  test.each([...reads, "GET /_cluster/health", "POST /_msearch"])(
    "a read-only host allows %s",
    async (line) => {
      expect(clusterStatus(await callProxy(server, line, at("reading")))).toBe(200);
    },
  );

  test.each([
    "PUT /books",
    "POST /books/_doc/_search",
    "POST /books/_delete_by_query",
    "POST /books/%5Fsearch",
    "POST /books//_search",
    "DELETE /books?x=/_search",
    "GET /_flush",
    "GET /%5Fflush",
    "GET /_security/user",
    "GET /_cluster/settings",
    "GET /_unknown",
    "GET kbn:/books",
  ])("a read-only host refuses %s", async (line) => {
    expect(await refusalOf(callProxy(server, line, at("reading")))).toMatchObject({
      status: 403,
      code: "read_only",
    });
    expect(sent()).toEqual([]);
  });

  test.each([
    ["/books/_search", 200],
    ["_cat/indices", 200],
    ["/films/_search?q=/books/", 403],
    ["/books%2F,films/_search", 403],
    ["/_cat/%6Eodes", 403],
    ["/_cat//nodes", 403],
  ])("proxyFilter answers %s with %i", async (path, status) => {
    expect((await callProxy(server, `GET ${path}`, at("filtered"))).status).toBe(status);
    expect(sent()).toHaveLength(status === 200 ? 1 : 0);
  });
});
