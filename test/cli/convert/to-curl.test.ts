import { execFile } from "node:child_process";
import { once } from "node:events";
import * as fc from "fast-check";
import { afterAll, expect, test } from "vitest";
import { fromCurl } from "../../../core/convert/from-curl.ts";
import { toCurl } from "../../../core/convert/to-curl.ts";
import { selectApi } from "../../../definitions/api.ts";
import { seeded } from "../../support/properties.ts";
import { startRecorder } from "../../support/recorder.ts";
import { anyRequest, arrival, wire } from "../../unit/core/convert/requests.ts";

const api = selectApi();

const recorder = await startRecorder();
afterAll(() => recorder.close());

async function run(script: string) {
  const shell = execFile("sh", { env: { PATH: process.env.PATH, KIBANA_URL: `${recorder.url}/kibana` } });
  shell.stdin!.end(`set -e\n${script}`);
  expect((await once(shell, "close"))[0]).toBe(0);
  return recorder.requests.splice(0);
}

async function expectExact(text: string) {
  const requests = wire(text);
  const arrived = await run(toCurl(requests, `${recorder.url}/`));
  expect(arrived.map(arrival)).toEqual(requests.map(({ method, path, body }) => ({ method, path, body })));
  for (const [index, { headers }] of requests.entries())
    expect(arrived[index]!.headers).toMatchObject(headers);
}

test.each([
  [
    "quotes and expansions",
    'POST a/_doc\n{"a": "it\'s $HOME `id` $(id) !! \\\\ é 😀", "n": 9007199254740993, "f": 1.0}',
  ],
  ["NDJSON", 'POST _bulk\n{"index": {}}\n{"a": 1}'],
  ["HEAD", "HEAD books\nHEAD books\n{}"],
  ["brackets in a URL", "GET <logs-{now/d}>/_search?q=year:[1 TO 5]&a={b,c}&d='e'"],
  ["GET with a body", 'GET _search\n{"script": """a\n\'b\'"""}'],
  ["headers", "GET a\nAccept: text/plain\nX-Opaque-Id:"],
  ["a body past the limit of an argument", `POST _bulk\n${'{"a": "é $x `y` \\\\"}\n'.repeat(9000)}GET after`],
])("sh and curl send the same bytes: %s", (_name, text) => expectExact(text));

test("sh and curl send the same bytes for any request", async () => {
  await fc.assert(fc.asyncProperty(anyRequest, expectExact), seeded(60));
});

test("keeps a host's prefix, fills in variables and addresses Kibana", async () => {
  const requests = wire("GET ${index}/_count\nPOST kbn:api/spaces\n{}", { index: "books" });
  const arrived = await run(toCurl(requests, `${recorder.url}/es/`));
  expect(arrived.map(({ url }) => url)).toEqual(["/es/books/_count", "/kibana/api/spaces"]);
  expect(arrived[1]!.headers["kbn-xsrf"]).toBe("true");
});

test("an IPv6 host is not read as a pattern", () => {
  expect(toCurl(wire("GET a"), "http://[::1]:9200/")).toBe("curl --globoff -X GET 'http://[::1]:9200/a'\n");
});

test("pasting the command gives the request back", async () => {
  const host = "https://example.test/prefix/";
  const property = fc.property(fc.array(anyRequest, { minLength: 1, maxLength: 3 }), (texts) => {
    const requests = wire(texts.join("\n"));
    const back = fromCurl(toCurl(requests, host), { host, api });
    expect(back).toMatchObject({ kind: "converted", notes: [] });
    expect(wire(back.kind === "converted" ? back.text : "")).toEqual(requests);
  });
  await fc.assert(property, seeded(300));
});
