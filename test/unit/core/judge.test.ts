import { expect, test } from "vitest";
import { parseWarnings } from "../../../core/cluster/errors.ts";
import { judgeFor, lineAt, verdictFor } from "../../support/judge.ts";

test.each([
  ["HEAD a", 404, "", "ok"],
  ["GET a", 404, "not JSON", "failed"],
  ["GET a", 302, "", "failed"],
  ["GET a", 101, "", "failed"],
  ["GET a/_doc/1", 200, '{"errors":true}', "ok"],
  ["POST _bulk", 200, '{"errors":false,"items":[]}', "ok"],
  ["POST _bulk", 200, '{"errors":true,"items":[{"index":{"_id":"cut o', "failed"],
  ["POST a/type/_bulk", 200, '{"errors":true}', "failed"],
  ["POST a/_doc/_bulk", 200, '{"errors":true}', "failed"],
  ["GET a", 400, `{"error":${'{"caused_by":'.repeat(100_000)}`, "failed"],
])("case %#: %s with status %i", (text, status, body, kind) => {
  expect(verdictFor(text, body, { status }).kind).toBe(kind);
});

const error = { type: "some_exception", reason: "why" };
const alarming = { timed_out: true, errors: true, error, failures: [error], _shards: { failed: 1 } };

test.each([
  ["GET a/_source/1", alarming],
  ["GET a/type/1/_source", alarming],
  ["GET kbn:/api/anything", alarming],
  ["GET a/_doc/1", { _source: alarming, fields: alarming }],
  ["GET a/_search", { timed_out: false, hits: { hits: [{ _source: alarming }] }, aggregations: alarming }],
  ["GET _mget", { docs: [{ _source: alarming }] }],
  ["GET _msearch", { responses: [{ aggregations: alarming, status: 200 }] }],
  ["GET _all", { error: { mappings: {} }, failures: { mappings: {} }, timed_out: {}, constructor: {} }],
  ["GET _snapshot", { error: { type: "fs", settings: {} } }],
  ["GET a/_search?size=0", { terminated_early: true }],
  ["PUT a/_doc/1", { _shards: { total: 2, successful: 1, failed: 0 } }],
  ["POST a/_close", { acknowledged: true, shards_acknowledged: false, indices: {} }],
  ["POST _reindex?wait_for_completion=false", { task: "a:1" }],
])("%s is whole, whatever the user's data says", (text, body) => {
  expect(verdictFor(text, body)).toMatchObject({ kind: "ok", label: undefined, isInDoubt: false });
});

test("text that looks like JSON is not read", () => {
  expect(verdictFor("POST _sql?format=csv", alarming, { contentType: "text/csv" }).kind).toBe("ok");
});

const hits = { hits: Array(20_000).fill({ _id: "0123456789" }) };

test.each([
  ["POST a/_search", { timed_out: true }, /timed out, so results may be missing/],
  ["GET a/_search?terminate_after=1", { terminated_early: true }, /terminate_after/],
  [
    "GET a/_search",
    { _shards: { total: 3, successful: 2, skipped: 0, failed: 0 } },
    /^1 of 3 shards did not respond/,
  ],
  [
    "GET *:a/_search",
    { _clusters: { total: 2, skipped: 1, details: { b: { failures: [{ reason: error }] } } } },
    /^1 of 2 clusters.*: why$/,
  ],
  [
    "POST a/_refresh",
    { _shards: { total: 2, failed: 1, failures: [{ reason: error }] } },
    /^1 of 2 shards failed: why$/,
  ],
  ["GET _nodes", { _nodes: { total: 3, failed: 1, failures: [error] } }, /^1 of 3 nodes failed: why$/],
  ["GET _tasks", { task_failures: [{ reason: error }] }, /1 task failure: why$/],
  ["GET _tasks/a:1", { response: { canceled: "by user request" } }, /cancelled/],
  ["GET _async_search/id", { is_partial: true, is_running: true }, /still running/],
  ["GET _async_search/id", { response: { hits }, error }, /^The work failed: why$/],
  ["GET _plugins/_asynchronous_search/id", { state: "RUNNING", response: {} }, /still running/],
  ["POST _query", { values: hits.hits, is_partial: true }, /are partial/],
  ["GET a/_field_caps", { fields: hits, failures: [{ failure: { error } }] }, /1 failure: why$/],
  ["GET a/_rank_eval", { failures: { first: { error } } }, /1 failure: why$/],
  ["GET a/_terms_enum", { complete: false }, /are partial/],
  [
    "PUT _snapshot/a/b",
    { snapshot: { failures: [{ reason: "why" }], shards: { total: 2, failed: 1 } } },
    /^1 of 2 shards failed: why$/,
  ],
  ["PUT a", { acknowledged: true, shards_acknowledged: false }, /before enough shards/],
  ["POST a/_delete_by_query", { failures: Array(1200).fill({ cause: error }) }, /lists 1,200 failures: why$/],
])("case %#: %s is partial", (text, body, message) => {
  const expected = { kind: "partial", isInDoubt: false, shortfalls: [expect.stringMatching(message)] };
  expect(verdictFor(text, body)).toMatchObject(expected);
});

test.each([
  ["POST _reindex", 200, { timed_out: true }, true],
  ["POST a/_update_by_query", 408, { timed_out: true }, true],
  ["DELETE a", 200, { acknowledged: false }, true],
  ["POST a/_shrink/b", 200, { acknowledged: true, shards_acknowledged: false }, true],
  ["PUT a", 502, { ok: false }, true],
  ["PUT a", 524, "", true],
  ["PUT a", 500, { error: { ...error, caused_by: { type: "node_disconnected_exception" } } }, true],
  ["PUT a", 503, { error }, false],
  ["PUT a", 521, "", false],
  ["POST a/_search", 504, "", false],
  ["GET _tasks/a:1", 200, { response: { timed_out: true } }, false],
])("%s with status %i and %j is in doubt: %s", (text, status, body, isInDoubt) => {
  expect(verdictFor(text, body, { status }).isInDoubt).toBe(isInDoubt);
});

function bulk(size: number, fails: (index: number) => boolean) {
  const items = Array.from({ length: size }, (_, index) => ({
    index: fails(index) ? { status: 400, error: { reason: `no "é" ${index}` } } : { status: 201 },
  }));
  const text = `POST a/_bulk\n${'{"index":{}}\n{}\n'.repeat(size)}`;
  return { text, body: JSON.stringify({ errors: true, items }, null, 1) };
}

test("a verdict does not depend on where the response is cut into pieces", () => {
  const { text, body } = bulk(9, (index) => index % 4 === 0);
  const judge = judgeFor(text);
  for (const character of body) judge.write(character);
  expect(judge.verdict(true)).toEqual(verdictFor(text, body));
  expect(verdictFor(text, body).label).toBe("3 of 9 failed");
});

test("the pages of a failed bulk list every failed item once, with its line", () => {
  const { text, body } = bulk(5000, (index) => index % 20 === 19);
  expect(verdictFor(text, body).items).toMatchObject({ summary: "250 of 5,000 items failed", count: 250 });
  const pages = [0, 100, 200].map((skip) => verdictFor(text, body, { skip }).items!.listed);
  expect(pages.map((page) => page.length)).toEqual([100, 100, 50]);
  const lines = Array.from({ length: 250 }, (_, n) => 40 * n + 41);
  expect(pages.flat().map(({ range }) => lineAt(text, range))).toEqual(lines);
});

test("a bulk response that was cut off claims no total", () => {
  const { text, body } = bulk(100, (index) => index === 1);
  const judge = judgeFor(text);
  judge.write(body.slice(0, 500));
  const items = { summary: "At least 1 of the items failed" };
  expect(judge.verdict(false)).toMatchObject({ kind: "failed", label: "Cut off", isInDoubt: true, items });
});

test.each([
  ["GET a/_search", '{"timed_out":false,"hits":{"hits":['],
  ["POST _bulk", '{"took":1,"errors":false,"items":['],
  ["GET _cat/indices?format=json", "[{"],
  ["GET _mapping", `{${'"a":{},'.repeat(50_000)}`],
])("the rest of a response to %s is not read", (text, start) => {
  const judge = judgeFor(text);
  judge.write(start);
  expect(judge.needsMore).toBe(false);
});

test.each([" ", "\n ", '"', "[1:", "; line: 1"])(
  "a reason full of %j is read in linear time and shortened",
  (unit) => {
    const reason = `a${unit.repeat(900_000 / (unit.length + 1))}b`;
    const verdict = verdictFor("GET a", { error: { reason } }, { status: 400 });
    expect(verdict.reason).toMatch(/^a.{1,2000}$/);
  },
);

test.each([
  ['299 a "%E6%97%A5 %2541 é \\"b\\"%0A", 299 a "100%25"', ['日 %41 é "b"\n', "100%"]],
  ['199 proxy "50% of /a%20b %E6"', ["50% of /a%20b %E6"]],
  ['299 a "caf\xef\xbf\xbd"', ["caf\ufffd"]],
  ["free text", ["free text"]],
])("the warnings in %s", (header, warnings) => {
  expect(parseWarnings(header)).toEqual(warnings);
});
