import { describe, expect, test } from "vitest";
import { loadApi } from "../../../../cli/definitions.ts";
import { complete } from "../../../../core/assist/completion/complete.ts";
import { completeHead } from "../../../../core/assist/completion/head.ts";
import { plainText } from "../../../../core/assist/completion/option.ts";
import { parse } from "../../../../core/language/parser.ts";

const api = await loadApi();
const { definitions } = api;
const NAMES = {
  index: ["books", "books_old", "logs-app", "100%"],
  data_stream: ["logs-app"],
  template: ["old-books"],
  index_template: ["new-books"],
  component_template: ["book-parts"],
};
const FIELDS = { books: ["title", "title.raw", "year"] };
const live = {
  findNames: (kind, indices, typed) =>
    (kind.startsWith("field")
      ? indices.flatMap((index) => FIELDS[index] ?? [])
      : (NAMES[kind] ?? NAMES.index)
    )
      .filter((name) => name.includes(typed))
      .map((name) => ({ name })),
};

function optionsAt(marked, known = api) {
  const text = marked.replace("|", "");
  const cursor = { source: text, tree: parse(text), offset: marked.indexOf("|"), api: known };
  return completeHead({ ...cursor, live: known === api ? live : undefined })?.options ?? [];
}

const labelsAt = (marked, known) => optionsAt(marked, known).map(({ label }) => label);
const optionAt = (marked, label) => optionsAt(marked).find((option) => option.label === label);
const words = (labels) => labels.split(" ").filter(Boolean);

const offers = (marked, labels) =>
  test(JSON.stringify(marked), () => expect(labelsAt(marked)).toEqual(words(labels)));
const leads = (marked, labels) =>
  test(`${JSON.stringify(marked)} starts with ${labels}`, () =>
    expect(labelsAt(marked).slice(0, words(labels).length)).toEqual(words(labels)));
const has = (marked, labels) =>
  test(`${JSON.stringify(marked)} has ${labels}`, () =>
    expect(labelsAt(marked)).toEqual(expect.arrayContaining(words(labels))));
const accepts = (marked, label, result) =>
  test(`${JSON.stringify(marked)} accepts ${label}`, () => {
    const { from, to, snippet } = optionAt(marked, label).insertion();
    const text = marked.replace("|", "");
    expect(text.slice(0, from) + plainText(snippet) + text.slice(to)).toBe(result);
  });

describe("methods", () => {
  offers("|", "GET POST PUT DELETE HEAD PATCH OPTIONS");
  offers("p|", "POST PUT PATCH OPTIONS");
  offers("\ufeff  dEl|", "DELETE");
  offers("GET|", "GET");
  offers("GET a\n{}\nge|", "GET");
  offers("GET a\r\n\r\nge|\r\nGET b", "GET");
  offers("GET a\rge|", "GET");
  offers("# note\nge|", "GET");
  offers("stray\nge|", "GET");
  offers("GET a\n${body}\nge|", "GET");
  offers('POST _bulk\n{"index":{}}\n{}\nge|', "GET");
  offers("GET a\n{\nPUT|", "PUT");
  accepts("ge|", "GET", "GET ");
  accepts("P|UT books", "POST", "POST books");
});

describe("no method inside a body", () => {
  offers("GET a\n{\n  |\n}", "");
  offers("GET a\n{\n  p|\n}", "");
  offers("GET a\n{\n  post|\n}", "");
  offers("GET a\n{\n  |", "");
  offers('GET a\n{"a": {}\n  |', "");
  offers('GET a\n{"a": [\n  # note\n  |', "");
  offers('GET a\n{"a": """\nGE|\n"""}', "");
  offers('GET a\n{"a": """\nGET _ca|\n"""}', "");
  offers("GET a\n|{}", "");
  offers("GET a\n{} |", "");
});

describe("nothing in comments", () => {
  offers("# GET _ca|", "");
  offers("// g|", "");
  offers("/*\nG|\n*/", "");
  offers("/*\nGET _ca|\n*/", "");
  offers("/*\nG|", "");
  offers("GET a\n/*\n|", "");
  offers("GET a\n/*\nG|\n*/\n{}", "");
  offers("stray /*\nG|\n*/", "");
  offers("GET # _ca|", "");
  offers("GET _search # _ca|", "");
  offers("GET _search?pretty // &si|", "");
});

describe("paths", () => {
  leads("GET |", "_search _cat/indices _cluster/health");
  leads("GET | # note", "_search");
  leads("GET _ca|", "_cat/indices _cat/nodes");
  leads("get\t/_CA|", "_cat/indices");
  leads("GET _cat/|", "indices nodes");
  offers("GET _cat/ind|?v", "indices");
  leads("GET indices|", "_cat/indices");
  leads("GET books/_s|", "_search _settings");
  leads("GET /a,b*/_s|", "_search");
  leads("GET _all/_s|", "_search");
  leads("GET ${index}/_s|", "_search");
  leads("GET <logs-{now/d}>/_s|", "_search");
  leads('POST books/_s| {"size": 1}', "_search");
  offers("DELETE books/_do|", "_doc");
  offers("DELETE _cat/|", "");
  has("GET _cluster/|", "health settings state allocation/explain");
  offers("GET _unknown/_s|", "");
  offers("GET <logs-{now/d|", "");
  offers("GET books/_doc/1|", "");
  offers("GET _search |", "");
  accepts("GET |", "_search", "GET _search");
  accepts("GET /_ca|", "_cat/indices", "GET /_cat/indices");
  accepts("GET _ca|t/indices?v", "_cat/nodes", "GET _cat/nodes?v");
  accepts("GET books/_se|ttings", "_search", "GET books/_search");
  accepts("GET books/_d|", "_doc", "GET books/_doc/");
  accepts("GET books/_d|/1", "_doc", "GET books/_doc/1");
  accepts("POST books/_d|", "_doc", "POST books/_doc");
});

describe("names in paths", () => {
  offers("GET boo|", "books books_old");
  offers("GET /books,boo|/_search", "books_old");
  offers("GET books*,-lo|", "logs-app");
  offers("GET books,_s|", "");
  has("GET _cat/indices/|", "books logs-app");
  offers("DELETE _data_stream/|", "logs-app");
  offers("GET _template/|", "old-books");
  offers("GET _index_template/|", "new-books");
  offers("GET _component_template/|", "book-parts");
  offers("GET books/_mapping/field/ti|", "title title.raw");
  offers("GET _nodes/stats/os,jv|", "jvm");
  offers("PUT books/_block/read|", "read read_only");
  accepts("GET books,lo|g,other/_search", "logs-app", "GET books,logs-app,other/_search");
  accepts("GET bo|_search", "books", "GET books/_search");
  accepts("GET books|_old/_search", "books_old", "GET books_old/_search");
  accepts("GET 10|", "100%", "GET 100%25");
});

describe("parameters", () => {
  offers("GET _cluster/health?ca|", "expand_wildcards local wait_for_no_relocating_shards");
  offers("GET _cluster/health?local&ca|&expand_wildcards=all", "wait_for_no_relocating_shards");
  has("GET books/_search?|", "q size pretty filter_path");
  leads("GET _search?q=a b&si|", "size");
  offers("GET _unknown/path?|", "");
  accepts("GET _search?si|", "size", "GET _search?size=");
  accepts("GET _search?pre|", "pretty", "GET _search?pretty");
  accepts("GET _search?s|ort=1&q=a", "size", "GET _search?size=1&q=a");
});

describe("values of parameters", () => {
  offers("GET _search?pretty=|", "true false");
  offers("GET _search?pretty=true,|", "");
  offers("PUT books/_doc/1?refresh=|", "true false wait_for");
  offers("GET _search?expand_wildcards=open,|,none", "all closed hidden");
  offers("GET books/_search?_source=year,|", "title title.raw");
  offers("GET films/_search?_source_includes=|", "");
  offers("GET _search?size=|", "10");
  offers("GET _search?q=|", "");
  offers("GET _search?constructor=|", "");
  accepts("GET _cat/indices?h=index,docs.c|x&v", "docs.count", "GET _cat/indices?h=index,docs.count&v");
});

describe("headers", () => {
  offers("GET a\nx-|", "X-Opaque-Id");
  offers("GET a # note\r\n# note\r\nAccept: a\r\ncon|\r\n{}", "Content-Type");
  offers("GET a\naccept: a\nAcc|", "");
  offers("GET a\nAcc|\nAccept: a", "Accept");
  offers("GET a\n\nAcc|", "");
  offers("GET a\n{}\nAcc|", "");
  offers("GET a\nAccept: g|", "");
  accepts("GET a\nacc|", "Accept", "GET a\nAccept: ");
  accepts("GET a\nAcc|ept: b", "Accept", "GET a\nAccept: b");
});

describe("an operator's definitions", () => {
  const endpoints = {
    status: { methods: ["GET"], patterns: ["kbn:api/status"], url_params: { v8format: "__flag__" } },
    plugin: { methods: ["GET"], patterns: ["_plugin/{unknown}/run"], url_components: { unknown: null } },
  };
  test.each([
    ["GET |", "_plugin kbn:api/status"],
    ["GET kb|", "kbn:api/status"],
    ["GET kbn:|", "api/status"],
    ["GET kbn:/a|", "api/status"],
    ["GET kbn:api/|", "status"],
    ["GET kbn:/api/status?|", "v8format"],
    ["GET /kb|", ""],
    ["GET _plugin/|", ""],
    ["GET _plugin/anything/|", "run"],
  ])("%s", (marked, labels) => {
    expect(labelsAt(marked, { ...api, definitions: { globals: {}, endpoints } })).toEqual(words(labels));
  });
});

test.each([
  ["G|", "GET", /Read/],
  ["GET books/_s|", "_search", /^Run a search/],
  ["GET _search?si|", "size", /number of hits/],
  ["GET _search?search_type=|", "query_then_fetch", /term frequencies/],
])("%s describes %s", (marked, label, description) => {
  expect(optionAt(marked, label).note.description).toMatch(description);
});

test("complete gives the range of the name being typed", () => {
  const text = "GET books/_sea";
  expect(complete(text, parse(text), text.length, api)).toMatchObject({ from: 10, to: 14 });
});

test("every path can be reached by accepting suggestions and filling in its parameters", () => {
  const missed = Object.values(definitions.endpoints).flatMap(({ methods, patterns, pattern_methods }) =>
    patterns.flatMap((pattern) => {
      const [method] = pattern_methods?.[pattern] ?? methods;
      const runs = [...pattern.matchAll(/(?<=^|\}\/)[^{]+?(?=$|\/\{)/g)];
      return runs
        .map((run) => [`${method} ${pattern.slice(0, run.index).replace(/\{\w+\}/g, "x")}|`, run[0]])
        .filter(([marked, label]) => !labelsAt(marked).includes(label));
    }),
  );
  expect(missed).toEqual([]);
});

test.each([
  ["POST _bulk\nde", "DELETE delete"],
  ["POST _bulk\ni", "index OPTIONS"],
  ["GET _search\npos", "POST post_filter"],
])("%j may start a request or a body", (text, labels) => {
  const { options } = complete(text, parse(text), text.length, api);
  expect(options.slice(0, 2).map(({ label }) => label)).toEqual(words(labels));
});
