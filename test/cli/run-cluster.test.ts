import { expect, test } from "vitest";
import { describeEngines } from "../support/cluster.ts";
import { runText } from "../support/command.ts";

describeEngines("run", (cluster) => {
  test("loads, searches with a GET body, follows an id and keeps every digit", async () => {
    const text = `POST run-books/_bulk?refresh
{"index": {}}
{"title": "Café", "n": 9007199254740993}
{"index": {}}
{"title": "Other", "n": 1}
GET run-books/_search
{"query": {"match": {"title": "\${word}"}}}
GET run-books/_source/\${body.hits.hits.0._id}
Accept-Encoding: gzip`;
    const result = await runText(cluster.url, text, "--var", "word=café");
    expect(result.code).toBe(0);
    expect(result.stdout.split("\n").at(-1)).toBe('{"title":"Café","n":9007199254740993}');
  });

  test("points at the place that the cluster complains of", async () => {
    const text = 'GET _search\n{\n  "query": {"bool": {\n    "_name": "é", // why\n    "mustt": {}\n  }}\n}';
    const result = await runText(cluster.url, text);
    expect(result.code).toBe(1);
    expect(result.stderr).toMatch(/<stdin>:5:5: error: .*mustt.*\n {2}5 \| {5}"mustt": \{\}\n {4}\| {5}\^\n/);
    expect(JSON.parse(result.stdout).status).toBe(400);
  });

  test("shows the cluster's warnings", async () => {
    // OpenSearch gives each warning once for each X-Opaque-Id.
    const text = 'GET _search\nX-Opaque-Id: run\n{"query": {"common": {"title": {"query": "a"}}}}';
    expect((await runText(cluster.url, text)).stderr).toMatch(/<stdin>:1: warning: .*common/);
  });

  test("a bulk request with a failed item is a failure", async () => {
    const text = 'POST run-bulk/_bulk?pretty\n{"update": {"_id": "absent"}}\n{"doc": {}}';
    expect(await runText(cluster.url, text)).toMatchObject({
      code: 1,
      stderr: expect.stringContaining("items"),
    });
  });

  test("a missing index is no failure to HEAD", async () => {
    expect(await runText(cluster.url, "HEAD run-absent")).toMatchObject({ code: 0, stdout: "" });
  });

  test("the engine has its modules, and Painless its extensions", async () => {
    const text = `POST _ingest/pipeline/_simulate
{"pipeline": {"processors": [{"script": {"source": "ctx.a = Processors.lowercase('LOUD')"}}]}, "docs": [{"_source": {}}]}
POST _render/template
{"source": {"size": "{{n}}"}, "params": {"n": 4242}}
POST _analyze
{"tokenizer": "standard", "filter": ["porter_stem"], "text": "jumping"}`;
    const { code, stdout } = await runText(cluster.url, text);
    expect(stdout).toMatch(/"loud".*4242.*"jump"/s);
    expect(code).toBe(0);
  });
});
