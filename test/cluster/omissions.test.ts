import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { loadDefinitions } from "../../cli/definitions.ts";
import { compile, complete, lint } from "../../cli/library.ts";
import { describeCluster, describeEngines } from "../support/cluster.ts";

const omissions = readFileSync(new URL("omissions.http", import.meta.url), "utf8");

test("what the specification omits gets no warning but a deprecation", async () => {
  expect((await lint(omissions)).filter(({ message }) => !message.includes("is deprecated"))).toEqual([]);
});

describeCluster(
  "what the specification omits",
  (cluster) => {
    test("is accepted", async () => {
      const { requests, errors } = compile(omissions);
      expect(errors).toEqual([]);
      for (const { method, path, body } of requests) {
        const headers = { "content-type": "application/json" };
        const response = await fetch(new URL(path, cluster.url), {
          method,
          headers,
          body: body || undefined,
        });
        const reply = await response.text();
        expect(response.status, `${path}: ${reply}`).toBe(200);
        expect(reply).not.toContain('"error":');
      }
    });
  },
  "elasticsearch",
);

describeEngines("a cluster's own settings", (cluster) => {
  const read = async (path: string) =>
    (await fetch(`${cluster.url}/${path}?include_defaults&flat_settings`)).json();

  test("get no warning", async () => {
    await fetch(`${cluster.url}/own-settings`, { method: "PUT" });
    const index = (await read("own-settings/_settings"))["own-settings"].defaults;
    await fetch(`${cluster.url}/own-settings`, { method: "DELETE" });
    // Through the API, only the names of remote clusters can stand below `cluster.remote`.
    const persistent = Object.fromEntries(
      Object.entries((await read("_cluster/settings")).defaults).filter(
        ([name]) => !name.startsWith("cluster.remote."),
      ),
    );
    expect(Object.keys(index).length).toBeGreaterThan(50);
    expect(await lint(`PUT a/_settings\n${JSON.stringify(index)}`)).toEqual([]);
    expect(await lint(`PUT _cluster/settings\n${JSON.stringify({ persistent })}`)).toEqual([]);
  });
});

test.each([
  ['PUT a\n{"settings": {"index.number_of_r|"}}', "index.number_of_replicas"],
  ['PUT a/_settings\n{"index": {"routing.allocation.req|"}}', "routing.allocation.require._name"],
  ['POST a/_shrink/b\n{"settings": {"|"}}', "number_of_shards"],
  ['PUT _cluster/settings\n{"persistent": {"watermark|"}}', "cluster.routing.allocation.disk.watermark.low"],
  ['PUT _cluster/settings\n{"persistent": {"cluster.routing.allocation.enable": "|"}}', "primaries"],
  ['PUT _cluster/settings\n{"transient": {"cluster": {"remote": {"east": {"|"}}}}}', "seeds"],
  ['PUT _inference/rerank/a\n{"service_settings": {"|"}, "service": "cohere"}', "api_key"],
  ['POST _ml/anomaly_detectors/a/_update\n{"detectors": {"|"}}', "detector_index"],
  ['POST _bulk\n{"update": {"_id": "1"}}\n{"|"}', "doc_as_upsert"],
  ['GET _search\n{"query": {"kql": {"|"}}}', "default_field"],
  ['PUT _transform/a\n{"dest": {"aliases": [{"|"}]}}', "move_on_creation"],
  ['GET _msearch/template\n{}\n{"|"}', "params"],
])("%j offers %s", async (marked, label) => {
  const { options } = await complete(marked.replace("|", ""), marked.indexOf("|"));
  expect(options.map((option) => option.label)).toContain(label);
});

test.each([
  ['PUT a\n{"settings": {"index.number_of_shrads": 1}}', "index.number_of_shards"],
  ['PUT _cluster/settings\n{"persistent": {"search.max_bukets": 1}}', "search.max_buckets"],
  ['PUT _inference/rerank/a\n{"service": "cohere", "service_settings": {"api_kye": ""}}', "api_key"],
])("%j is a slip for %s", async (text, meant) => {
  expect(await lint(text)).toMatchObject([{ message: expect.stringContaining(`Did you mean "${meant}"?`) }]);
});

test("every endpoint links to a page of its documentation", async () => {
  const { endpoints } = await loadDefinitions();
  const isPage = (link = "") => link.startsWith("https://www.elastic.co/") && !/#[A-Z]+$/.test(link);
  expect(Object.keys(endpoints).filter((name) => !isPage(endpoints[name]?.documentation))).toEqual([]);
});
