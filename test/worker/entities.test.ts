import { beforeAll, expect, test } from "vitest";
import { readNames } from "../../core/assist/entities.ts";
import { describeCluster, describeEngines } from "../support/cluster.ts";
import { recorderForTest } from "../support/command.ts";
import { callProxy, recordedHost, refusalOf, serverForTest } from "../support/proxy.ts";

const EVERYTHING = {
  indices: "true",
  fields: "true",
  templates: "true",
  dataStreams: "true",
  fieldsIndices: "a",
};
const NOTHING = {
  mappings: {},
  aliases: {},
  dataStreams: {},
  legacyTemplates: {},
  indexTemplates: {},
  componentTemplates: {},
};
const TEN_MEGABYTES = 10 * 1024 * 1024;

function ask(server, query, headers = {}) {
  return fetch(`${server.url}/api/console/autocomplete_entities?${new URLSearchParams(query)}`, { headers });
}

const gapsOf = (response) => response.headers.get("x-searchpad-gaps");
const pathsAt = (recorder) =>
  recorder.requests
    .splice(0)
    .map(({ url }) => url)
    .sort();
const echoPath = ({ url }, response) => response.end(JSON.stringify({ url }));

test("each part is the cluster's answer, byte for byte", async () => {
  const answer = (path) => `\n{"2":9007199254740993, "1":1.0,"é😀":"${path}"}\n`;
  const { server } = await recordedHost({}, ({ url }, response) => response.end(answer(url)));
  const response = await ask(server, EVERYTHING);
  expect([response.status, response.headers.get("content-type"), gapsOf(response)]).toEqual([
    200,
    "application/json",
    null,
  ]);
  expect(await response.text()).toBe(
    `{"mappings":${answer("/a/_mapping")},"aliases":${answer("/_alias")},"dataStreams":${answer("/_data_stream")},` +
      `"legacyTemplates":${answer("/_template")},"indexTemplates":${answer("/_index_template")},` +
      `"componentTemplates":${answer("/_component_template")}}`,
  );
});

test("a part that is off is empty, and the cluster is not asked for it", async () => {
  const { server, recorder } = await recordedHost({}, echoPath);
  expect(await (await ask(server, {})).json()).toEqual(NOTHING);
  const response = await ask(server, { indices: "true", fields: "false", fieldsIndices: "a", templates: "" });
  expect(await response.json()).toEqual({ ...NOTHING, aliases: { url: "/_alias" } });
  expect(pathsAt(recorder)).toEqual(["/_alias"]);
});

test("fieldsIndices reaches the mappings of the indices that it names, and nothing else", async () => {
  const { server, recorder } = await recordedHost();
  const pathsFor = async (query) => {
    expect(await (await ask(server, { fields: "true", ...query })).json()).toEqual(NOTHING);
    return pathsAt(recorder);
  };
  expect(await pathsFor({})).toEqual([]);
  const nameless = [
    "",
    " ",
    ",",
    " , ,",
    "-a",
    ".",
    "..",
    "/",
    "_search",
    "_cat/indices?",
    "a/_doc/1#",
    "../_x",
  ];
  for (const fieldsIndices of [...nameless, "a?b=", "a\\b", "kbn:api", "<a{/../_x}>", "a\nb"]) {
    expect(await pathsFor({ fieldsIndices }), fieldsIndices).toEqual([]);
  }
  for (const [fieldsIndices, path] of [
    ["logs-*", "/logs-*/_mapping"],
    [" a, ,b*,-b1,", "/a,b*,-b1/_mapping?ignore_unavailable=true"],
    ["remote:a,b", "/b/_mapping"],
    ["a%2F_doc", "/a%252F_doc/_mapping"],
    ["%2e%2e", "/%252e%252e/_mapping"],
    ["é+", "/%C3%A9%2B/_mapping"],
    ["<a-{now/d}>", "/%3Ca-%7Bnow%2Fd%7D%3E/_mapping"],
  ]) {
    expect(await pathsFor({ fieldsIndices })).toEqual([path]);
  }
});

const FAULTS = [
  ["forbidden", (response) => response.writeHead(403).end('{"error":"no"}')],
  ["not_found", (response) => response.writeHead(404).end('{"error":"no"}')],
  ["failed", (response) => response.writeHead(503).end('{"error":"no"}')],
  ["failed", (response) => response.writeHead(302, { location: "/_template" }).end("{}")],
  ["failed", (response) => response.end("<html>Sign in</html>")],
  ["failed", (response) => response.end()],
  ["failed", (response) => response.end('{"cut":')],
  ["failed", (response) => response.destroy()],
  [
    "failed",
    (response) =>
      response.writeHead(200, { "content-length": 99 }).write('{"a":{}', () => response.destroy()),
  ],
];
const DELAYS = [
  ["timed_out", () => undefined],
  ["timed_out", (response) => response.write('{"a":{}')],
];

test.each([
  ["fault", FAULTS, {}],
  ["delay", DELAYS, { timeout: 1500 }],
])("a %s empties only its own part", async (_kind, rows, settings) => {
  let fail = rows[0][1];
  const { server } = await recordedHost(settings, (request, response) =>
    request.url === "/_alias" ? fail(response) : echoPath(request, response),
  );
  for (const [gap, fault] of rows) {
    fail = fault;
    const response = await ask(server, { indices: "true", dataStreams: "true" });
    expect([await response.json(), gapsOf(response)], String(fault)).toEqual([
      { ...NOTHING, dataStreams: { url: "/_data_stream" } },
      `aliases=${gap}`,
    ]);
  }
});

test("a silent cluster is given up on long before the host's own timeout", async () => {
  const { server } = await recordedHost({}, () => undefined);
  expect(gapsOf(await ask(server, { indices: "true" }))).toBe("aliases=timed_out");
});

test("a part may have 10 MB, and one byte more ends the reading", async () => {
  const full = `{"a":"${"x".repeat(TEN_MEGABYTES - 8)}"}`;
  let wasDropped = false;
  const { server } = await recordedHost({}, ({ url }, response) => {
    if (url === "/full/_mapping") return void response.end(full);
    response.on("close", () => (wasDropped = true)).write(`${full} `);
  });
  const fitting = await (await ask(server, { fields: "true", fieldsIndices: "full" })).json();
  expect(fitting.mappings.a).toHaveLength(TEN_MEGABYTES - 8);
  const response = await ask(server, { fields: "true", fieldsIndices: "over" });
  expect([await response.json(), gapsOf(response)]).toEqual([NOTHING, "mappings=too_large"]);
  await expect.poll(() => wasDropped).toBe(true);
});

test("the host, its prefix and its credentials are chosen as for the proxy", async () => {
  const recorder = await recorderForTest();
  const hosts = [`${recorder.url}/typed`, { url: `${recorder.url}/stored`, apiKey: "key" }];
  const server = await serverForTest({ env: { ES_HOSTS: JSON.stringify(hosts) } });
  const headers = { authorization: "Basic typed", cookie: "a=b", accept: "application/yaml" };
  await ask(server, { indices: "true" }, headers);
  await ask(server, { indices: "true", host: `${recorder.url}/stored` }, headers);
  expect(
    recorder.requests.map(({ url, headers }) => [url, headers.authorization, headers.cookie, headers.accept]),
  ).toEqual([
    ["/typed/_alias", "Basic typed", undefined, "application/json"],
    ["/stored/_alias", "ApiKey key", undefined, "application/json"],
  ]);
  const refusal = await refusalOf(ask(server, { indices: "true", host: `${recorder.url}/other` }));
  expect(refusal).toMatchObject({ status: 400, code: "unknown_host" });
  expect(recorder.requests).toHaveLength(2);
});

test("proxyFilter decides part by part", async () => {
  const { server, recorder } = await recordedHost({ proxyFilter: ["^/a/", "^/_data_stream$"] });
  expect(gapsOf(await ask(server, EVERYTHING))).toContain("aliases=forbidden");
  await ask(server, { fields: "true", fieldsIndices: "a,secret" });
  expect(pathsAt(recorder)).toEqual(["/_data_stream", "/a/_mapping"]);
});

test("a read-only host gives what its proxy would", async () => {
  const { server, recorder } = await recordedHost({ readOnly: true });
  await ask(server, EVERYTHING);
  const asked = pathsAt(recorder);
  expect(asked).toEqual(expect.arrayContaining(["/_alias", "/a/_mapping"]));
  for (const path of [
    "/a/_mapping",
    "/_alias",
    "/_data_stream",
    "/_template",
    "/_index_template",
    "/_component_template",
  ]) {
    await callProxy(server, `GET ${path}`);
  }
  expect(asked).toEqual(pathsAt(recorder));
});

test("it needs authentication, and serves no other site", async () => {
  const { server, recorder } = await recordedHost();
  const closed = await serverForTest({ env: { ES_HOSTS: recorder.url }, deployed: true });
  expect(await refusalOf(ask(closed, EVERYTHING))).toMatchObject({ status: 401 });
  const foreign = ask(server, EVERYTHING, { "sec-fetch-site": "cross-site" });
  expect(await refusalOf(foreign)).toMatchObject({ status: 403, code: "cross_site" });
  expect(recorder.requests).toEqual([]);
});

describeEngines("names on a real cluster", (cluster) => {
  beforeAll(async () => {
    const title = { type: "text", fields: { raw: { type: "keyword" } } };
    const parts = { type: "nested", properties: { size: { type: "long" } } };
    for (const [path, body] of Object.entries({
      "named-one": { aliases: { "named-alias": {} }, mappings: { properties: { title, parts } } },
      "named-two": { mappings: { properties: { title: { type: "keyword" } } } },
      "_template/named-legacy": { index_patterns: ["named-legacy-*"] },
      "_component_template/named-component": { template: {} },
      "_index_template/named-template": { index_patterns: ["named-template-*"] },
    })) {
      const headers = { "content-type": "application/json" };
      const response = await fetch(`${cluster.url}/${path}`, {
        method: "PUT",
        headers,
        body: JSON.stringify(body),
      });
      expect(response.status, await response.text()).toBe(200);
    }
  });

  test("every kind is found, and the fields of aliases, wildcards and lists", async () => {
    const server = await serverForTest({ env: { ES_HOSTS: cluster.url } });
    const names = async (part, fieldsIndices = "") => {
      const reply = await (await ask(server, { ...EVERYTHING, fieldsIndices })).json();
      return readNames(part, reply[part]).map(({ name, detail }) => `${name}: ${detail}`);
    };
    expect(await names("aliases")).toEqual(
      expect.arrayContaining(["named-two: index", "named-alias: alias"]),
    );
    expect(await names("legacyTemplates")).toContain("named-legacy: legacy template");
    expect(await names("indexTemplates")).toContain("named-template: index template");
    expect(await names("componentTemplates")).toContain("named-component: component template");
    expect(await names("mappings", "named-alias")).toEqual([
      "parts: nested",
      "parts.size: long",
      "title: text",
      "title.raw: keyword",
    ]);
    expect((await names("mappings", "named-*")).join()).toMatch(/title: (text, keyword|keyword, text)/);
    expect(await names("mappings", "named-*,-named-one")).toEqual(["title: keyword"]);
    expect(await names("mappings", "named-missing,named-two")).toEqual(["title: keyword"]);
    for (const none of [
      "named-missing",
      "named-missing,named-absent",
      "named-missing*",
      "named-missing,-named-one",
    ]) {
      expect(await names("mappings", none), none).toEqual([]);
    }
  });
});

describeCluster("data streams on a real cluster", (cluster) => {
  test("a data stream is listed, and has the fields of its backing indices", async ({ onTestFinished }) => {
    const server = await serverForTest({ env: { ES_HOSTS: cluster.url } });
    const body = '{"index_patterns":["named-stream"],"data_stream":{}}';
    await callProxy(server, "PUT /_index_template/named-stream", { body });
    await callProxy(server, "PUT /_data_stream/named-stream");
    onTestFinished(
      async () => void (await fetch(`${cluster.url}/_data_stream/named-stream`, { method: "DELETE" })),
    );
    const reply = await (await ask(server, { ...EVERYTHING, fieldsIndices: "named-stream" })).json();
    expect(readNames("dataStreams", reply.dataStreams)).toContainEqual({
      name: "named-stream",
      detail: "data stream",
    });
    expect(readNames("mappings", reply.mappings)).toEqual([{ name: "@timestamp", detail: "date" }]);
  });
});
