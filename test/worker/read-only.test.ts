import { afterAll, beforeAll, expect, test } from "vitest";
import { ENGINE_NAMES } from "../../cli/sandbox/engines.ts";
import { takesNdjson } from "../../core/api/api.ts";
import { selectApi } from "../../definitions/api.ts";
import { type Cluster, describeEmptyCluster } from "../support/cluster.ts";
import { recorderForTest } from "../support/command.ts";
import { callProxy, clusterStatus, refusalOf, serverForTest } from "../support/proxy.ts";
import { startServer } from "../support/server.ts";
import { examples } from "../unit/accuracy/examples.ts";

const api = selectApi();
const { endpoints } = api;

const seeds = {
  "my-index-000001/_doc/1?refresh": { title: "one" },
  "books/_doc/1?refresh": { title: "two" },
  "books/_alias/my-alias": {},
  "_template/template_1": { index_patterns: ["old-*"] },
  "_component_template/template_1": { template: {} },
  "_index_template/template_1": { index_patterns: ["new-*"] },
  "_ingest/pipeline/my-pipeline-id": { processors: [] },
  "_scripts/my-search-template": { script: { lang: "mustache", source: "{}" } },
  "_cluster/settings": { persistent: { "indices.recovery.max_bytes_per_sec": "41mb" } },
};
const bulk = '{"index":{"_index":"books","_type":"_doc","_id":"2"}}\n{"title":"written"}\n';
const bodies = ['{"query":{"match_all":{}}}', bulk];
const routes = endpoints.flatMap(({ routes, readOnly }) =>
  routes.flatMap(({ pattern, methods }) => methods.map((method) => ({ method, pattern, readOnly }))),
);

/** Points every URL and host at `url`, so that nothing would leave loopback even if the policy failed. */
function confined(text: string, url: string) {
  const { host } = new URL(url);
  return text
    .replace(/("(?:hosts?|hostname|seeds|proxy_address|endpoint)"\s*:\s*)("[^"]*"|\[[^\]]*\])/g, `$1"${url}"`)
    .replace(/\b[a-z][a-z\d]*:\/\/[^\s"\\]*/gi, url)
    .replace(/"[a-z\d][\w.-]*:\d{4,5}"/gi, `"${host}"`);
}

/** Each route with plain names, and with the name of a writing API as its last. */
function linesOf(chosen: typeof routes) {
  const lines = chosen.flatMap(({ method, pattern }) =>
    ["absent", "_bulk", "_delete_by_query", "_update_by_query", "_mapping"].flatMap((last) => {
      const path = pattern.replace(/(?<=.\/)\{\w+\}$/, last);
      return ["books", "absent"].map(
        (index) => `${method} ${path.replace("{index}", index).replace(/\{\w+\}/g, "1")}`,
      );
    }),
  );
  return [...new Set(lines)];
}

for (const engine of ENGINE_NAMES) describeEmptyCluster("a cluster stays unchanged", declareTests, engine);

function declareTests(cluster: Cluster) {
  let reader: Awaited<ReturnType<typeof startServer>>;
  let writer: typeof reader;

  async function direct(path: string, init = {}) {
    const response = await fetch(new URL(path, cluster.url), {
      headers: { "content-type": "application/json" },
      ...init,
    });
    expect(response.ok, path).toBe(true);
    return response.json();
  }

  async function contents() {
    await direct("_refresh", { method: "POST" });
    const { metadata } = await direct("_cluster/state/metadata");
    const { hits } = await direct(
      "_search?size=100&version=true&seq_no_primary_term=true&expand_wildcards=all",
    );
    return { metadata, hits, settings: await direct("_cluster/settings") };
  }

  /** Resolves to the number of requests that the cluster answered with 200. */
  async function expectNoChange(server: typeof reader, requests: { line: string; body?: string }[]) {
    const before = await contents();
    const queue = requests.values();
    let answered = 0;
    const drain = async () => {
      for (const { line, body } of queue) {
        const response = await callProxy(server, line, { body });
        await response.arrayBuffer();
        expect(response.status, line).toBeLessThan(500);
        if (clusterStatus(response) === 200) answered++;
      }
    };
    await Promise.all([drain(), drain(), drain(), drain()]);
    expect(await contents()).toEqual(before);
    return answered;
  }

  beforeAll(async () => {
    for (const [path, body] of Object.entries(seeds))
      await direct(path, { method: "PUT", body: JSON.stringify(body) });
    reader = await startServer({
      env: { ES_HOSTS: JSON.stringify([{ url: cluster.url, readOnly: true }]) },
    });
    writer = await startServer({ env: { ES_HOSTS: cluster.url } });
  });
  afterAll(() => Promise.all([reader?.close(), writer?.close()]));

  test("by every example of the specification on a read-only host", async () => {
    const elsewhere = await recorderForTest();
    const requests = examples.map(({ text }) => {
      const [line, ...rest] = confined(text, elsewhere.url).split("\n");
      const body = rest.join("\n").trim();
      return {
        line,
        body: body ? body + (takesNdjson({ path: line.split(" ")[1] ?? "" }, api) ? "\n" : "") : undefined,
      };
    });
    expect(requests.length).toBeGreaterThan(500);
    expect(await expectNoChange(reader, requests)).toBeGreaterThan(20);
    expect(elsewhere.requests).toEqual([]);
  });

  test("by any read-only route, whatever its names", async () => {
    const lines = linesOf(routes.filter(({ readOnly, method }) => readOnly && method !== "GET"));
    const requests = lines.flatMap((line) => [undefined, ...bodies].map((body) => ({ line, body })));
    expect(await expectNoChange(reader, requests)).toBeGreaterThan(20);
  });

  test("by other spellings of a write", async () => {
    const source = `source=${encodeURIComponent('{"a":1}')}&source_content_type=application/json`;
    const paths = [
      "books/%5Fdoc/_search",
      "books/%5Fsearch",
      "books/%255Fsearch",
      "books%2F_doc/_count",
      "books//_search",
      "//books/_doc",
      "books/_doc//",
      "books/_doc/",
      "books/_search/",
      "books/_search/../_doc",
      "books/_search/%2e%2e/_doc",
      "books/./_doc",
      "books/_search;a",
      "books/_doc;/_search",
      "books;/_search",
      "books/_doc#/_search",
      "books/_doc?/_search",
      "books\\_doc/_count",
      "books/_search?_method=DELETE",
      "books?_method=DELETE",
      "books?method=DELETE",
      "books?x-http-method-override=DELETE",
      `books/_doc/1?${source}`,
      `absent/_pit?${source}`,
      `absent/_eql/search?${source}`,
    ];
    const requests = paths.flatMap((path) =>
      ["GET", "POST", "PUT", "DELETE"].flatMap((method) =>
        [undefined, "{}"].map((body) => ({ line: `${method} ${path}`, body })),
      ),
    );
    expect(await expectNoChange(reader, requests)).toBeGreaterThan(0);
  });

  test("by a GET with a body on a writable host", async () => {
    const posted = new Set(routes.filter(({ method }) => method === "POST").map(({ pattern }) => pattern));
    const lines = linesOf(routes.filter(({ method, pattern }) => method === "GET" && posted.has(pattern)));
    const requests = lines.flatMap((line) => bodies.map((body) => ({ line, body })));
    expect(await expectNoChange(writer, requests)).toBeGreaterThan(0);
  });

  test("by _analyze, which a read-only host takes", async () => {
    const before = await contents();
    for (const line of ["GET _analyze", "POST _analyze", "GET books/_analyze", "POST books/_analyze"]) {
      const { tokens } = await (await callProxy(reader, line, { body: '{"text":"Two Words"}' })).json();
      expect(
        tokens.map(({ token }) => token),
        line,
      ).toEqual(["two", "words"]);
    }
    expect(clusterStatus(await callProxy(reader, "POST absent/_analyze", { body: '{"text":"a"}' }))).toBe(
      404,
    );
    expect(await contents()).toEqual(before);
  });

  test("by a visitor, who opens only short scrolls and closes only by id", async () => {
    const visitor = await serverForTest({ env: { ES_HOSTS: cluster.url, PUBLIC: "true" } });
    const call = (line: string, body?: object) => callProxy(visitor, line, { body: JSON.stringify(body) });
    const openScroll = async () =>
      (await (await call("GET books/_search?scroll=5m&size=1")).json())._scroll_id;
    const openCount = async () => (await direct("books/_stats/search"))._all.total.search.scroll_current;
    const tooLong = { status: 403, code: "public_limit", message: expect.stringContaining("5 minutes") };

    expect(await refusalOf(call("GET books/_search?scroll=24h"))).toMatchObject(tooLong);
    const [first, second, third] = [await openScroll(), await openScroll(), await openScroll()];
    expect(await refusalOf(call("GET _search/scroll", { scroll: "24h", scroll_id: first }))).toMatchObject(
      tooLong,
    );
    expect(clusterStatus(await call("GET _search/scroll", { scroll: "1m", scroll_id: first }))).toBe(200);
    for (const [line, body] of [
      ["DELETE _search/scroll/_all"],
      ["DELETE _search/scroll"],
      [`DELETE _search/scroll/${first}`, { scroll_id: "_all" }],
    ]) {
      expect(await refusalOf(call(line, body)), line).toMatchObject({ status: 403, code: "read_only" });
    }
    expect(await openCount()).toBe(3);

    expect(clusterStatus(await call(`DELETE _search/scroll/${first}`))).toBe(200);
    expect(await openCount()).toBe(2);
    expect(clusterStatus(await call("DELETE _search/scroll", { scroll_id: [second, third] }))).toBe(200);
    expect(await openCount()).toBe(0);

    // The sandbox's Elasticsearch has no points in time.
    if (cluster.engine !== "opensearch") return;
    const { pit_id: id } = await direct("books/_search/point_in_time?keep_alive=1m", { method: "POST" });
    expect(await refusalOf(call("GET _search", { pit: { id, keep_alive: "24h" } }))).toMatchObject(tooLong);
    expect(clusterStatus(await call("GET _search", { pit: { id, keep_alive: "1m" } }))).toBe(200);
    expect((await call("DELETE _search/point_in_time/_all")).status).toBe(403);
    expect(clusterStatus(await call("DELETE _search/point_in_time", { pit_id: [id] }))).toBe(200);
    expect((await direct("_search/point_in_time/_all")).pits).toEqual([]);
  });

  test("but the comparison notices a write", async () => {
    const write = { line: "PUT books/_doc/1", body: '{"title":"two"}' };
    await expect(expectNoChange(writer, [write])).rejects.toThrow("to deeply equal");
  });
}
