import { beforeAll, expect, test } from "vitest";
import { parseWarnings } from "../../core/cluster/errors.ts";
import { compile } from "../../core/language/wire.ts";
import { describeEngines } from "../support/cluster.ts";
import { lineAt, verdictFor } from "../support/judge.ts";

const variables = { long: "ü".repeat(40), clause: '{"bool":{"nope":1}}' };

// The token that should be marked stands between ⟦ and ⟧.
const cases = {
  "an unknown key": 'GET fault/_search\n{\n  "query": { "bool": { ⟦"nope"⟧: 1 } }\n}',
  "an unknown query": 'GET fault/_search\n{ "query": { ⟦"nope"⟧: {} } }',
  "a value": 'GET fault/_search\n{ "query": { "match": { "a": { "query": "x", "nope": ⟦12⟧ } } } }',
  "a repeated key": 'GET fault/_search\n{ "size": 1, ⟦"size"⟧: 2 }',
  "non-ASCII text": 'GET fault/_search\n{ "stats": ["é日本語😀😀"], "query": { "bool": { ⟦"no"⟧: 1 } } }',
  "triple quotes and comments":
    'GET fault/_search\n{ "stats": ["""a\n"é"\\\n"""], // c\n "query": { "bool": { ⟦"no"⟧: 1 } } }',
  "a variable before it": 'GET fault/_search\n{ "stats": ["${long}"], "query": { "bool": { ⟦"no"⟧: 1 } } }',
  "a variable around it": 'GET fault/_search\n{ "query": ⟦${clause}⟧ }',
  "a later search":
    'GET _msearch\n{}\n{"query":{"bool":{"must":[]}}}\n{}\n{ "query": { "bool": { ⟦"nope"⟧: 1 } } }',
  "a bulk update":
    'POST fault/_bulk\n{"index":{}}\n{"n":1}\n{"update":{"_id":"1"}}\n{"doc":{"é":1},⟦"no"⟧:1}',
  "a bulk item":
    'POST fault/_bulk\n{"delete":{"_id":"x"}}\n{"index":{}}\n{"n":1}\n{"index":{}}\n⟦{"n":"text"}⟧',
  "a script":
    'POST fault/_update/9\n{"upsert":{"é":1},"scripted_upsert":true,"script":⟦"""int a;\nnope++"""⟧}',
  "nothing in a template":
    'POST fault/_search/template\n{"params":{},"source":{"query":{"bool":{"nope":1}}}}',
  "nothing in a wrapped query": `GET fault/_search\n{"query":{"wrapper":{"query":"${btoa(variables.clause)}"}}}`,
};

describeEngines("the judge", (cluster) => {
  async function send(text: string) {
    const request = compile(text, { variables }).requests[0]!;
    const method = request.body && request.method === "GET" ? "POST" : request.method;
    const response = await fetch(cluster.url + request.path, { ...request, method });
    const body = await response.text();
    const head = { status: response.status, contentType: response.headers.get("content-type")!, variables };
    return {
      ...verdictFor(text, body, head),
      body,
      warnings: parseWarnings(response.headers.get("warning") ?? ""),
    };
  }

  beforeAll(async () => {
    await send("PUT fault");
    await send('PUT judged-long/_doc/1?refresh\n{"n":1,"timed_out":true,"_shards":{"total":2,"failed":1}}');
    await send('PUT judged-text/_doc/1?refresh\n{"n":"x"}');
  });

  test.each(Object.entries(cases))("finds the position of %s", async (_name, marked) => {
    const text = marked.replace(/[⟦⟧]/g, "");
    const verdict = await send(text);
    const { reason, range } = verdict.items?.listed[0] ?? verdict;
    expect(reason).toBeTruthy();
    const found = range
      ? `${text.slice(0, range.from)}⟦${text.slice(range.from, range.to)}⟧${text.slice(range.to)}`
      : text;
    expect(found).toBe(marked);
  });

  test.each([
    [
      'GET judged-long/_search\n{"script_fields":{"a":{"script":"nope + 1"}}}',
      /^compile error: cannot resolve symbol \[nope\]$/,
    ],
    ['POST judged-long/_update/1\n{"script":"ctx._source.n /= 0"}', /runtime error: \/ by zero$/],
    ['PUT judged-long/_doc/2\n{"n":"x"}', /^failed to parse field \[n\] of type \[long\].*For input string/],
    [
      'PUT judged-new\n{"mappings":{"properties":{"n":{"type":"nope"}}}}',
      /^[^:]+: No handler for type \[nope\][^:]+$/,
    ],
    ['GET judged-text/_search\n{"sort":"n"}', /^Text fields are not optimised[^:]+$/],
    ["GET judged-absent/_search?format=yaml", /^no such index/],
  ])("gives the reason for %s", async (text, reason) => {
    expect(await send(text)).toMatchObject({ kind: "failed", reason: expect.stringMatching(reason) });
  });

  const sorted = '\n{"aggs":{"a":{"terms":{"field":"n"}}}}';
  test.each([
    [
      `GET judged-long,judged-text/_search${sorted}`,
      "partial",
      /^1 of 2 shards failed: \[judged-text\] Text fields/,
    ],
    [`GET judged-long,judged-text/_search?pretty&scroll=1s${sorted}`, "partial", /^1 of 2 shards failed: /],
    [
      `GET judged-long,judged-text/_search?filter_path=_shards.failed${sorted}`,
      "partial",
      /^1 of the shards failed\.$/,
    ],
    [`GET judged-long,judged-text/_search?format=yaml${sorted}`, "partial", /^1 of 2 shards failed\.$/],
    [
      'GET judged-long,judged-text/_count\n{"query":{"term":{"n":"x"}}}',
      "partial",
      /^1 of 2 shards failed: .*For input string/,
    ],
    ["POST _tasks/absent:1/_cancel", "partial", /1 node failure: .*No such node/],
    [
      "GET _cluster/health/judged-long?wait_for_status=green&timeout=1ms",
      "failed",
      /timed out before the cluster/,
    ],
    [
      'POST _reindex\n{"source":{"index":"judged-text"},"dest":{"index":"judged-long"}}',
      "failed",
      /1 failure: \[judged-long\] failed to parse field \[n\]/,
    ],
  ])("says what is missing from %s", async (text, kind, message) => {
    expect(await send(text)).toMatchObject({
      kind,
      isInDoubt: false,
      shortfalls: [expect.stringMatching(message)],
    });
  });

  test("reads the failures of a finished task", async () => {
    const reindex = '{"source":{"index":"judged-text"},"dest":{"index":"judged-long"}';
    for (const [rest, message] of [
      ["}", /1 failure: .*failed to parse/],
      [',"script":{"source":"ctx._source.n = 1 / (ctx._source.size() - 1)"}}', /^The work failed: .*by zero/],
    ] as const) {
      const started = await send(`POST _reindex?wait_for_completion=false\n${reindex}${rest}`);
      expect(started).toMatchObject({ kind: "ok", isInDoubt: false });
      const task = await send(`GET _tasks/${JSON.parse(started.body).task}?wait_for_completion`);
      expect(task).toMatchObject({ kind: "partial", shortfalls: [expect.stringMatching(message)] });
    }
  });

  test("lists the failed and the partial searches of a multi-search", async () => {
    const text = `GET _msearch\n{"index":"judged-long"}\n{}\n{"index":"judged-absent"}\n{}\n{"index":"judged-long,judged-text"}${sorted}`;
    const { kind, items } = await send(text);
    expect([kind, items?.summary]).toEqual(["partial", "2 of 3 searches failed or gave partial results"]);
    expect(items?.listed.map(({ name, reason, range }) => [name, lineAt(text, range), reason])).toEqual([
      ["Search 2", 5, "no such index [judged-absent]"],
      ["Search 3", 7, expect.stringMatching(/^1 of 2 shards failed: /)],
    ]);
  });

  test("lists the failed documents of a multi-get, and not the missing ones", async () => {
    const docs = [
      ["long", 1],
      ["long", 7],
      ["absent", 1],
    ].map(([name, _id]) => ({ _index: `judged-${name}`, _id }));
    expect((await send(`GET _mget\n${JSON.stringify({ docs })}`)).items).toMatchObject({
      summary: "1 of 3 documents failed",
      listed: [{ name: "Document 3", reason: "no such index [judged-absent]" }],
    });
  });

  test.each([
    ["", [7, 11]],
    ["?pretty", [7, 11]],
    ["?filter_path=items.*.error,items.*.status", [7, 11]],
    ["?filter_path=items.*.error", [undefined, undefined]],
  ])("finds the lines of failed items in _bulk%s", async (query, lines) => {
    const text = `POST judged-long/_bulk${query}
{"delete":{"_id":"absent"}}
// A comment.
{
  "index": {"_id": "1"}
}
{ "n": "x",
  "delete": 1 }
{"delete":{"_id":"absent"}}
{"update":{"_id":"absent"}}
{"doc":{}}`;
    const { kind, label, items } = await send(text);
    expect([kind, label, items?.summary]).toEqual(["failed", "2 of 4 failed", "2 of 4 items failed"]);
    expect(items?.listed.map(({ range }) => lineAt(text, range))).toEqual(lines);
  });

  test.each([
    "GET judged-long/_source/1",
    "GET judged-long/_doc/1",
    "GET judged-long/_search",
    "POST judged-long/_refresh",
    "GET judged-long/_stats",
    "GET _nodes/stats",
    "GET _cat/indices?format=json",
  ])("finds nothing wrong with %s", async (text) => {
    expect(await send(text)).toMatchObject({ kind: "ok", shortfalls: [] });
  });

  test("a rollover that is not due is not in doubt", async () => {
    await send('PUT judged-roll-1\n{"aliases":{"judged-roll":{}}}');
    const verdict = await send('POST judged-roll/_rollover\n{"conditions":{"max_docs":5}}');
    expect(verdict).toMatchObject({
      kind: "ok",
      isInDoubt: false,
      body: expect.stringContaining('"acknowledged":false'),
    });
  });

  test("a warning comes back as the cluster wrote it", async () => {
    const pattern = "judged-é日😀%41%";
    const body = JSON.stringify({ index_patterns: [pattern] });
    await send(`PUT _template/judged\n${body}`);
    const { warnings } = await send(`PUT _index_template/judged\n${body}`);
    await send("DELETE _template/judged");
    await send("DELETE _index_template/judged");
    expect(warnings).toEqual([expect.stringContaining(`[${pattern}]`)]);
  });
});
