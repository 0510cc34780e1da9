import { describe, expect, test } from "vitest";
import { findRefusal } from "../../../core/api/policy.ts";
import { findExceededLimit } from "../../../core/api/search-contexts.ts";
import { selectApi } from "../../../definitions/api.ts";

const api = selectApi();

/** `text` is a method, a URL and perhaps a body, with a space between them. */
function read(text: string) {
  const [, method, path, body] = /^(\w+) (\S+) ?(.*)$/s.exec(text);
  return { method, path, body };
}

const refusal = (text: string) => findRefusal({ readOnly: true }, read(text), api);
const excess = (text: string) => findExceededLimit(read(text), api.match(read(text))?.endpoint);
const source = (json: string) => `source=${encodeURIComponent(json)}&source_content_type=application/json`;

describe("a read-only host", () => {
  test.each([
    "DELETE /_search/scroll/FGluY2x1ZGU_-a==",
    "DELETE /_search/scroll/FGlu%3D,DXF1/",
    "DELETE /_search/scroll?scroll_id=FGlu",
    'DELETE /_search/scroll {"scroll_id": "FGlu"}',
    'DELETE /_search/scroll \n{ "scroll_id" : ["FGlu", "DXF1"] }\n',
    `DELETE /_search/scroll?${source('{"scroll_id":"FGlu"}')}`,
    'DELETE /_pit {"id": "_4XjAwE="}',
    'DELETE /_search/point_in_time {"pit_id": ["o463QQ=="]}',
  ])("closes by id: %s", (text) => expect(refusal(text)).toBeUndefined());

  test.each([
    "DELETE /_search/scroll",
    "DELETE /_search/scroll/",
    "DELETE /_search/scroll/_all",
    "DELETE /_search/scroll/%5Fa%6cl",
    "DELETE /_search/scroll/%255Fall",
    "DELETE /_search/scroll/_ALL",
    "DELETE /_search/scroll/_all,",
    "DELETE /_search/scroll/FGlu,_all",
    "DELETE /_search/scroll/%20_all",
    "DELETE /_search/scroll/_all;FGlu",
    "DELETE /_search/scroll/,",
    "DELETE /_search/scroll/*",
    "DELETE /_search/scroll?scroll_id=",
    "DELETE /_search/scroll?scroll_id=FGlu&scroll%5Fid=_all",
    "DELETE /_search/scroll/FGlu?pretty;scroll_id=_all",
    "DELETE /_search/scroll/FGlu?=scroll_id=_all",
    `DELETE /_search/scroll/FGlu?${source('{"scroll_id":"_all"}')}`,
    'DELETE /_search/scroll/FGlu {"scroll_id": "_all"}',
    "DELETE /_search/scroll/FGlu scroll_id: _all",
    "DELETE /_search/scroll {}",
    'DELETE /_search/scroll {"scroll_id": []}',
    'DELETE /_search/scroll {"scroll_id": ""}',
    'DELETE /_search/scroll {"scroll_id": null}',
    'DELETE /_search/scroll {"scroll_id": [["_all"]]}',
    'DELETE /_search/scroll {"scroll_\\u0069d": ["\\u005fall"]}',
    'DELETE /_search/scroll {"scroll_id": "_all", "scroll_id": "FGlu"}',
    'DELETE /_search/scroll {"scroll_id": "FGlu"}{"scroll_id": "_all"}',
    'DELETE /_search/scroll ["FGlu"]',
    "DELETE /_pit",
    'DELETE /_pit {"id": "_all"}',
    "DELETE /_search/point_in_time",
    'DELETE /_search/point_in_time {"pit_id": ["_all"]}',
  ])("does not close everything or nothing: %s", (text) => {
    expect(refusal(text)).toMatchObject({
      code: "read_only",
      message: expect.stringContaining("only by its id"),
    });
  });

  test("does not take OpenSearch's route for closing every point in time", () => {
    expect(refusal('DELETE /_search/point_in_time/_all {"pit_id": ["o463"]}')?.code).toBe("read_only");
  });
});

describe("a public Searchpad", () => {
  test.each([
    "GET /books/_search?scroll=5m",
    "GET /books/_search?scroll=300S&q=scroll=24h",
    "POST /books/_pit?keep_alive=300000ms",
    'POST /_search/scroll {"scroll": "1m", "scroll_id": "FGlu"}',
    'POST /_search {"pit": {"id": "a", "keep_alive": "1m"}}',
    'POST /_search {"query": {"term": {"scroll": "24h"}}, "sort": [{"keep_alive": "asc"}]}',
    'POST /_search {"query": {"match": {"a": "\\"keep_alive\\": \\"9d\\""}}}',
    "POST /_search query:\n  match_all: {}",
    'POST /_msearch {}\n{"pit": {"keep_alive": "2m"}}\n',
    'POST /_search/template {"source": "{\\"pit\\": {\\"keep_alive\\": \\"1m\\"}}"}',
    'POST /books/_eql/search?keep_alive=1m {"keep_on_completion": true}',
    'POST /books/_eql/search {"keep_on_completion": false}',
    'PUT /books/_doc/1 {"scroll": "24h"}',
    'POST /_analyze {"tokenizer": "path_hierarchy", "text": "a_path"}',
  ])("takes %j", (text) => expect(excess(text)).toBeUndefined());

  test.each([
    ["GET /books/_search?scroll=24h", "scroll"],
    ["GET /books/_search?scroll=301s", "scroll"],
    ["GET /books/_search?scroll=-1", "scroll"],
    ["GET /books/_search?scroll=%2B1D", "scroll"],
    ["GET /books/_search?scroll=1m&scroll=1d", "scroll"],
    ["GET /books/_search?scroll=1d&scroll=1m", "scroll"],
    ["GET /books/_search?%73croll=%31d", "scroll"],
    ["GET /books/_search?size=1;scroll=1d", "scroll"],
    ["GET /books/_search?=scroll=1d", "scroll"],
    ["POST /books/_pit?keep_alive=1h", "keep_alive"],
    ["POST /books/_search/point_in_time?keep_alive=1h", "keep_alive"],
    ['POST /_search/scroll?scroll=1m {"scroll": "1d"}', "scroll"],
    ['POST /_search/scroll {"\\u0073croll": "1d", "scroll": "1m"}', "scroll"],
    [`GET /_search/scroll?${source('{"scroll": "1d"}')}`, "scroll"],
    ['POST /_search {"sort": [{}], "pit": {"id": "a", "keep_alive": "6m"}}', "keep_alive"],
    ['POST /_search {"pit": {"keep_alive": 99999999}}', "keep_alive"],
    ['POST /_msearch {}\n{}\n{}\n{"pit": {"keep_alive": "1d"}}\n', "keep_alive"],
    ['POST /_search/template {"source": {"pit": {"keep_alive": "{{long}}"}}}', "keep_alive"],
    ['POST /_search/template {"source": "{\\"pit\\": {\\"keep_alive\\": \\"1d\\"}}"}', "keep_alive"],
    ['POST /_sql {"page_timeout": "1d"}', "page_timeout"],
  ])("refuses the lifetime in %j", (text, name) => {
    expect(excess(text)).toContain(`at most 5 minutes. Set ${name} to 5m or less.`);
  });

  test.each([
    ['POST /books/_eql/search {"keep_on_completion": true}', "Add keep_alive"],
    ['POST /_sql {"wait_for_completion_timeout": "1s"}', "Add keep_alive"],
    ["POST /_search/scroll scroll: 1d", "plain JSON"],
    ['POST /_search/scroll "\\x73croll": 1d', "plain JSON"],
    ['POST /_search/scroll {"scroll" /**/: "1d"}', "plain JSON"],
    [`POST /_search/scroll ${[...'{"scroll":"1d"}'].join("\0")}`, "plain JSON"],
    ['POST /_analyze {"filter": [{"type": "stop", "stopwords_path": "a.txt"}]}', "read files"],
  ])("refuses %j", (text, advice) => expect(excess(text)).toContain(advice));

  test("checks a body that is nested half a million levels deep", () => {
    const nested = `${"[".repeat(500_000)}${"]".repeat(500_000)}`;
    expect(excess(`POST /_search {"a": ${nested}, "pit": {"keep_alive": "1d"}}`)).toContain("Set keep_alive");
  });
});
