import { expect, test } from "vitest";
import { loadApi } from "../../../../cli/definitions.ts";
import { findDocumentation, findHover, linkToVersion } from "../../../../core/assist/hover.ts";
import { parse } from "../../../../core/language/parser.ts";

const api = await loadApi();
const elasticsearch = (version) => ({ product: "elasticsearch", version }) as const;

function at(marked) {
  const text = marked.replace("|", "");
  return [text, parse(text), marked.indexOf("|")];
}

test.each([
  ["G|ET books/_search?q=a", "GET books/_search", "GET, POST {index}/_search", /^Run a search/],
  ["GET _cat/indices|", "GET _cat/indices", "GET _cat/indices", /index information/],
  ["GET _search?pretty&si|ze=1", "size=1", "size", /number of hits/],
  ["GET _search?search_type=dfs|", "search_type=dfs", "search_type", /term frequencies/],
  ['GET _search\n{"qu|ery": {}}', '"query"', "query", /Query DSL/],
  [
    'GET _search\n{"query": {"bool": {"must": [{"match": {"a": {"fuzz|iness": 1}}}]}}}',
    '"fuzziness"',
    "fuzziness",
    /edit distance/,
  ],
  ['GET _search\n{"sort": [{"a": "de|sc"}]}', '"desc"', "desc", /Descending/],
  ['GET _search\n{"query": {"match": {"a": {"operator": "a|nd"}}}}', '"and"', "and", /Boolean logic/],
  ['GET _msearch\n{}\n{"si|ze": 1}', '"size"', "size", /number of hits/],
  ['GET _search\n{"size|": ', '"size"', "size", /number of hits/],
])("hover at %j", (marked, covered, title, description) => {
  const hover = findHover(...at(marked), api);
  expect(at(marked)[0].slice(hover.from, hover.to)).toBe(covered);
  expect(hover.title).toBe(title);
  expect(hover.note.description).toMatch(description);
});

test.each([
  "GET _unkn|own/path",
  "GET _search?constr|uctor",
  "GET _search # si|ze",
  'GET _search\n{ /* "si|ze" */ }',
  'GET _search\n{"unkn|own": 1}',
  'GET _search\n{"query": {"match": {"a": "si|ze"}}}',
  'PUT books/_doc/1\n{"si|ze": 1}',
  "|",
])("no hover at %j", (marked) => {
  expect(findHover(...at(marked), api)).toBeUndefined();
});

test.each([
  [
    "https://example.com/guide/current/a.html#b",
    elasticsearch("8.19.2"),
    "https://example.com/guide/8.19/a.html#b",
  ],
  ["http://example.com/master", elasticsearch("9.1.0-SNAPSHOT"), "http://example.com/9.1"],
  [
    "https://master/current-master/a?b=/current/",
    elasticsearch("8.19.2"),
    "https://master/current-master/a?b=/current/",
  ],
  [
    "https://example.com/current/a",
    { product: "opensearch", version: "2.19.0" } as const,
    "https://example.com/current/a",
  ],
  ["https://example.com/current/a", undefined, "https://example.com/current/a"],
  ["javascript:alert(1)", elasticsearch("8.19.2"), undefined],
  ["/current/a", elasticsearch("8.19.2"), undefined],
  ["https://", elasticsearch("8.19.2"), undefined],
])("%s for %j is %s", (link, engine, expected) => {
  expect(linkToVersion(link, engine)).toBe(expected);
});

const endpoints = {
  run: { methods: ["POST"], patterns: ["_run"], documentation: "https://example.com/master/run.html" },
  bare: { methods: ["GET"], patterns: ["_bare"] },
};

test.each([
  ["|POST _run", "https://example.com/8.19/run.html"],
  ["POST _run  |", "https://example.com/8.19/run.html"],
  ['GET _bare\nGET /_run?a\n{"a"|: 1}', "https://example.com/8.19/run.html"],
  ["POST _run\n\n|", undefined],
  ["GET _bare|", undefined],
  ["GET _other|", undefined],
])("the page for %j is %s", (marked, link) => {
  const own = { ...api, definitions: { globals: {}, endpoints }, engine: elasticsearch("8.19.2") };
  expect(findDocumentation(...at(marked), own)).toBe(link);
});
