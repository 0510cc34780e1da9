import { readFileSync } from "node:fs";
import * as fc from "fast-check";
import { afterAll, describe, expect, test } from "vitest";
import { clientMethods } from "../../../core/convert/clients/methods.ts";
import { toCurl } from "../../../core/convert/to-curl.ts";
import { toJavaScript } from "../../../core/convert/to-javascript.ts";
import { toPython } from "../../../core/convert/to-python.ts";
import { selectApi } from "../../../definitions/api.ts";
import { seeded } from "../../support/properties.ts";
import { startRecorder } from "../../support/recorder.ts";
import { anyRequest, wire } from "../../unit/core/convert/requests.ts";
import { runJavaScript, startPython } from "./client-runners.ts";

const api = selectApi();

const recorder = await startRecorder((_request, response) => {
  response
    .writeHead(200, { "content-type": "application/json", "x-elastic-product": "Elasticsearch" })
    .end("{}");
});
const python = startPython();
afterAll(() => {
  python?.close();
  return recorder.close();
});

const NEEDS_TRANSPORT = [
  'PUT a/_doc/1\n{"a": 1, "a": 2}',
  'PUT a/_doc/1\n{"__proto__": {"a": "\\ud800"}}',
  'GET _search\n{"sort": "year:desc"}',
  "GET _search\n{}",
  'GET _search?size=1\n{"size": 2}',
  "GET _cat/indices?v&h=a&h=b",
  "POST a/_doc/1\n{}",
  "GET _cat/indices\nAccept: text/plain",
  "GET _plugins/_unknown",
  "GET books/",
  "GET _cat/indices/_unknown",
  "POST a/_search",
];
const ALTERED_BY_JAVASCRIPT = [
  'PUT a/_doc/1\n{"n": 9007199254740993}',
  'PUT a/_doc/1\n{"n": 1.0}',
  'PUT a/_doc/1\n{"b": 1, "2": 1}',
  'POST _bulk\n{"index": {}}\n{"n": 1.0}',
];

const CLIENTS = [
  {
    language: "JavaScript",
    write: toJavaScript,
    execute: runJavaScript,
    methodName: (name: string) => name.replace(/_(.)/g, (_, letter) => letter.toUpperCase()),
    keepsParameterOrder: true,
    methodChanges: ["GET with a body as POST"],
    transport: "client.transport.request(",
    needsTransport: [...NEEDS_TRANSPORT, ...ALTERED_BY_JAVASCRIPT],
  },
  {
    language: "Python",
    write: toPython,
    execute: python?.run,
    methodName: (name: string) => name,
    keepsParameterOrder: false,
    methodChanges: ["GET with a body as POST", "GET without a body as POST", "POST with a body as PUT"],
    transport: "client.perform_request(",
    needsTransport: NEEDS_TRANSPORT,
  },
];

function meaningOf(url: string, isOrdered: boolean) {
  const [path, query] = url.split(/\?(.*)/s);
  const parameters = new URLSearchParams(query);
  if (!isOrdered) parameters.sort();
  return { segments: path!.split("/").map(decodeURIComponent), query: [...parameters] };
}

for (const { language, write, execute, ...client } of CLIENTS) {
  describe.skipIf(!execute)(`${language}, through the real client`, () => {
    async function run(code: string, env = {}) {
      recorder.requests.length = 0;
      await execute!(code, env);
      return recorder.requests.splice(0);
    }

    /** Returns the code. The client may use another method of the same endpoint, and end one document without a newline. */
    async function expectSame(text: string) {
      const [request] = wire(text);
      const { method, path, headers, body = "" } = request!;
      const code = write([request!], recorder.url);
      const [arrived, ...others] = await run(code);
      expect(others).toEqual([]);
      expect(meaningOf(arrived!.url, client.keepsParameterOrder), code).toEqual(
        meaningOf(path, client.keepsParameterOrder),
      );
      if (arrived!.method !== method) {
        expect(client.methodChanges, code).toContain(
          `${method} ${body ? "with" : "without"} a body as ${arrived!.method}`,
        );
        expect(api.match({ path, method })?.endpoint, code).toBeDefined();
        expect(api.match({ path, method: arrived!.method })?.endpoint, code).toBe(
          api.match({ path, method })?.endpoint,
        );
      }
      const isNdjson = headers["content-type"] === "application/x-ndjson";
      expect(isNdjson ? [body] : [body, body.slice(0, -1)], code).toContain(arrived!.body.toString());
      if (body) expect(arrived!.headers["content-type"]).toContain(isNdjson ? "x-ndjson" : "json");
      expect(arrived!.headers["x-opaque-id"]).toBe(headers["x-opaque-id"]);
      return code;
    }

    test.each(clientMethods)("client.$name sends each of its routes, parameters and fields", async (row) => {
      const query = ["pretty", ...(row.query ?? [])].map((name) => `${name}=a%20b`).join("&");
      let body = "";
      if (row.fields) body = `{${row.fields.map((name) => `"${name}": {"a": null}`)}}`;
      if (row.document) body = '{"index": "x", "id": 2}';
      if (row.lines) body = '{"index": {}}\n{"a": 1}';
      for (const route of row.routes) {
        const line = route.replace("|POST", "").replace(/\{\w+\}/g, "a,b*%2F");
        const code = await expectSame(`${line}?${query}\n${body}`);
        expect(code).toContain(`client.${client.methodName(row.name)}(`);
      }
    });

    test.each([...NEEDS_TRANSPORT, ...ALTERED_BY_JAVASCRIPT])(
      "the transport is used only where a method would alter it: %s",
      async (text) => {
        const code = await expectSame(text);
        expect(code.includes(client.transport), code).toBe(client.needsTransport.includes(text));
      },
    );

    test("the client sends the same for any request", async () => {
      await fc.assert(
        fc.asyncProperty(anyRequest, async (text) => void (await expectSame(text))),
        seeded(200),
      );
    });

    test("the key comes from the environment, for a host with a prefix and for Kibana", async () => {
      const code = write(wire('GET a\nPOST kbn:/api/x\n{"n": 1.0}'), `${recorder.url}/es/`);
      const arrived = await run(code, { ELASTIC_API_KEY: "abc", KIBANA_URL: recorder.url });
      expect(arrived.map(({ url, headers, body }) => [url, headers.authorization, String(body)])).toEqual([
        ["/es/a", "ApiKey abc", ""],
        ["/api/x", "ApiKey abc", '{"n":1.0}\n'],
      ]);
    });
  });
}

test("the methods and their arguments are named as in the specification, from which both clients are generated", () => {
  const file = new URL("../../../node_modules/@elastic/request-converter/dist/schema.json", import.meta.url);
  const { endpoints, types } = JSON.parse(readFileSync(file, "utf8"));
  for (const row of clientMethods) {
    const { request, urls } = endpoints.find(({ name }) => name === row.name);
    const type = types.find(({ name }) => name.name === request.name && name.namespace === request.namespace);
    const query = [
      ...type.query.map(({ name }) => name),
      ...(row.name.startsWith("cat.") ? ["format", "v"] : []),
    ];
    expect(query, row.name).toEqual(expect.arrayContaining(row.query ?? []));
    expect(urls.map(({ path }) => path)).toEqual(
      expect.arrayContaining(row.routes.map((route) => route.split(" ")[1])),
    );
    expect(type.body.codegenName, row.name).toBe(row.document ?? row.lines);
    // Python would move such a parameter into the body.
    expect(type.body.properties?.filter(({ name }) => row.query?.includes(name)) ?? [], row.name).toEqual([]);
  }
});

test.each([toCurl, toJavaScript, toPython])("%o writes no credential", (write) => {
  const headers = "Authorization: Basic ${key}\nCookie: a=hunter2\nX-Api-Key: hunter2\nX-Opaque-Id: kept";
  const requests = wire(`GET a?api_key=hunter2\n${headers}\nGET kbn:api/a\n${headers}`, { key: "hunter2" });
  const code = write(requests, "https://elastic:hunter2@example.test/");
  expect(code).not.toContain("hunter2");
  expect(code).toContain("kept");
});

test("Python opens with the client, and reads the key from the environment", () => {
  expect(toPython(wire("GET /"), "https://example.test/es/")).toBe(`import os

from elasticsearch import Elasticsearch

api_key = os.environ.get("ELASTIC_API_KEY")
client = Elasticsearch("https://example.test/es", api_key=api_key)

response = client.info()
print(response)
`);
});

test.each([
  ['GET a/_search\n{"size": 0, "from": null}', 'client.search(index="a", body={"size": 0, "from": None})'],
  [
    'PUT a/_doc/1\n{"n": 9007199254740993, "f": 1.0}',
    'client.index(index="a", id="1", document={"n": 9007199254740993, "f": 1.0})',
  ],
  [
    'POST _bulk?refresh=true\n{"index": {}}\n{"a": false}',
    'client.bulk(refresh=True, operations=[{"index": {}}, {"a": False}])',
  ],
  ["HEAD a\nX-Opaque-Id: b", 'client.options(headers={"x-opaque-id": "b"}).indices.exists(index="a")'],
  ["GET _cat/indices?v", 'client.perform_request("GET", "/_cat/indices?v")'],
  ['PUT a/_doc/1\n{"f": 1.50, "s": "it\'s\\n"}', String.raw`body='{"f":1.50,"s":"it\'s\\n"}\n'`],
  ['PUT a/_doc/1\n{"f": 0.00001}', String.raw`body='{"f":0.00001}\n'`],
])("Python for %s", (text, expected) => {
  expect(toPython(wire(text))).toContain(expected);
});
