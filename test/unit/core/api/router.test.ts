import { expect, test } from "vitest";
import { loadApi } from "../../../../cli/definitions.ts";
import { guessEndpoint, takesNdjson } from "../../../../core/api/api.ts";
import { parseTarget } from "../../../../core/api/router.ts";
import { findEndpoint } from "../../../../core/assist/endpoint.ts";
import { parse } from "../../../../core/language/parser.ts";
import { selectApi } from "../../../../definitions/api.ts";

const api = selectApi();
const { endpoints } = api;

test.each([
  ["GET", "/", "info"],
  ["HEAD", "/", "ping"],
  ["GET", "/_search?q=a/b", "search"],
  ["POST", "books,films/_search/", "search"],
  ["GET", "/_all/_search", "search"],
  ["GET", "/%3Clogs-%7Bnow%2Fd%7D%3E/_search", "search"],
  ["GET", "/books", "indices.get"],
  ["GET", "/books/_doc/_search", "get"],
  ["POST", "/books/_doc/1", "index"],
  ["GET", "/_search/scroll", "scroll"],
  ["GET", "/_data_stream/_stats", "indices.data_streams_stats"],
  ["GET", "/_data_stream/logs", "indices.get_data_stream"],
  ["GET", "/_unknown", undefined],
  ["GET", "/_allocate", undefined],
  ["GET", "/%5Funknown", undefined],
  ["POST", "/_plugins/_search", undefined],
  ["POST", "/books/%5Fsearch", undefined],
  ["GET", "/books//_search", undefined],
  ["DELETE", "/_search", undefined],
  ["GET", "/constructor/__proto__", undefined],
])("%s %s is %s", (method, path, name) => {
  expect(api.match({ path, method })?.endpoint.name).toBe(name);
});

test("every route of the table is found, and no other endpoint makes it read-only", () => {
  expect(endpoints.length).toBeGreaterThan(500);
  for (const endpoint of endpoints) {
    for (const { pattern, methods } of endpoint.routes) {
      for (const method of methods) {
        const found = api.match({ method, path: pattern.replace(/\{\w+\}/g, "x") })?.endpoint;
        expect(found, `${method} ${pattern}`).toBeDefined();
        expect(found?.readOnly, `${method} ${pattern}`).toBe(endpoint.readOnly);
      }
    }
  }
});

test.each([
  ["/_bulk", true],
  ["/books/_bulk?refresh", true],
  ["/books/_doc/_bulk", false],
  ["/books/book/_bulk", true],
  ["/books/_msearch/template", true],
  ["/_search", false],
  ["kbn:/_bulk", false],
])("takesNdjson(%s) is %s", (path, expected) => {
  expect(takesNdjson(parseTarget(path), api)).toBe(expected);
});

test("a match gives the decoded parameters of its route", () => {
  expect(api.match({ method: "GET", path: "/a,b/_doc/why%3F%2F?routing=c" })?.params).toEqual({
    index: "a,b",
    id: "why?/",
  });
});

test("a path on Kibana matches no endpoint of the cluster", () => {
  expect(api.match({ method: "GET", ...parseTarget("kbn:/_search") })).toBeUndefined();
});

const defined = await loadApi();

test.each([
  "GET /_search",
  "GET /%5Fsearch",
  "GET /%5fsearch",
  "POST /books/%5Fsearch",
  "GET /%5Funknown/_search",
  "GET /_all/_search",
  "GET /_allocate",
  "GET /books/_doc/%5Fsearch",
  "GET /books//_search",
])("the editor and sending agree on %s", (line) => {
  const [method, path] = line.split(" ");
  const typed = findEndpoint(line, parse(line).topNode.firstChild!, defined);
  const sent = api.match({ method, path });
  const summary = (match) => match && { name: match.endpoint.name, params: match.params };
  expect(summary(typed)).toEqual(summary(sent));
});

test.each([
  ["GET", "/books/_doc/1", "get"],
  ["GET", "/books/book/1", "get"],
  ["DELETE", "/books/book/1", "delete"],
  ["POST", "/books/_doc/_bulk?refresh", "bulk"],
  ["POST", "/books/book/_delete_by_query", "delete_by_query"],
  ["GET", "/books/book/_search/template", "search_template"],
  ["POST", "/books/_doc/_close", "index"],
  ["DELETE", "/books/_doc/_search", "delete"],
  ["DELETE", "/?index=books", "indices.delete"],
  ["POST", "/_close?index=*", "indices.close"],
  ["POST", "/_xpack/monitoring/_bulk", "monitoring.bulk"],
  ["GET", "/_plugins/_asynchronous_search/abc", "async_search.get"],
  ["POST", "/_plugins/_ml/_search", undefined],
  ["DELETE", "/books/_unknown/1", undefined],
  ["POST", "kbn:/books/book/_bulk", undefined],
])("%s %s is guessed to be %s", (method, url, name) => {
  expect(guessEndpoint({ method, ...parseTarget(url) }, api)?.name).toBe(name);
});
