import { expect, test } from "vitest";
import { takesNdjson } from "../../../../core/api/api.ts";
import { parseTarget } from "../../../../core/api/router.ts";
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
