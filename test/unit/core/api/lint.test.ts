import { describe, expect, test } from "vitest";
import { loadApi } from "../../../../cli/definitions.ts";
import { lint } from "../../../../cli/library.ts";
import { lintRequest } from "../../../../core/assist/lint/lint.ts";
import { parse } from "../../../../core/language/parser.ts";
import { listRequests } from "../../../../core/language/requests.ts";

const api = await loadApi();
const opensearch = await loadApi({ product: "opensearch" });
const search = (body) => `GET books/_search\n${body}`;
const field = (mapping) => `PUT books\n{"mappings": {"properties": {"title": ${mapping}}}}`;
const settings = (body) => `PUT books\n{"settings": ${body}}`;

function warnings(text, known = api) {
  return listRequests(parse(text)).flatMap((request) => lintRequest(text, request, known));
}

const messages = (text, known = api) => warnings(text, known).map(({ message }) => message);

describe("a slip has one warning, whose fix corrects it", () => {
  test.each([
    [search('{"qeury": {"match_all": {}}}'), "qeury", "query"],
    [search('{"query": {"macth": {"title": "a"}}}'), "macth", "match"],
    [search('{"query": {"bool": {"minimumShouldMatch": 1}}}'), "minimumShouldMatch", "minimum_should_match"],
    [search('{"query": {"bool": {"must": {"trem": {"a": 1}}}}}'), "trem", "term"],
    [search('{"query": {"terms": {"tag": ["a"], "boots": 2}}}'), "boots", "boost"],
    [search('{"query": {"geo_distance": {"distanse": "1km", "at": [1, 2]}}}'), "distanse", "distance"],
    [search('{"query": {"match": {"title": {"query": "a", "operator": "adn"}}}}'), "adn", "and"],
    [search('{"sort": [{"year": "dsec"}]}'), "dsec", "desc"],
    [search('{"explain": "ture"}'), '"ture"', "true"],
    [field('{"type": "keywrod", "ignore_above": 5}'), "keywrod", "keyword"],
    [field('{"type": "Keyword"}'), "Keyword", "keyword"],
    [field('{"tpye": "text", "analyzer": "english"}'), "tpye", "type"],
    [field('{"analyser": "english", "type": "text"}'), "analyser", "analyzer"],
    [settings('{"number_of_shard": 1}'), "number_of_shard", "number_of_shards"],
    [settings('{"index.number_of_replica": 1}'), "number_of_replica", "number_of_replicas"],
    [settings('{"indx.number_of_replicas": 1}'), "indx", "index"],
    ["GET books/_search?size=1&prety", "prety", "pretty"],
    ["GET books/_search?expand_wildcards=open,closd", "closd", "closed"],
    ["PUT books/_doc/1?refresh=wait_fr\n{}", "wait_fr", "wait_for"],
    ['POST _bulk\n{"index": {}}\n{"a": 1}\n{"delete": {"_idd": "1"}}', "_idd", "_id"],
    ['GET _msearch\n{}\n{"sise": 1}', "sise", "size"],
    ["POST books", "POST", "PUT"],
  ])("%s", (text, typed, meant) => {
    const found = warnings(text);
    expect(found).toHaveLength(1);
    const { from, to, insert } = found[0].fix ?? { from: 0, to: 0, insert: "" };
    expect(text.slice(0, from) + insert + text.slice(to)).toBe(text.replace(typed, meant));
  });
});

test.each([
  [search('{"bananas": 1}'), 'Unknown key "bananas".'],
  [search('{"constructor": 1}'), 'Unknown key "constructor".'],
  [search('{"size": 1, "sise": 2}'), 'Unknown key "sise".'],
  [field('{"type": "long", "analyzer": "english"}'), 'Unknown key "analyzer".'],
  [search('{"size": "ten"}'), '"size" takes a number, not a string.'],
  [search('{"size": [1]}'), '"size" takes a number, not an array.'],
  [search('{"explain": 1}'), '"explain" takes a boolean, not a number.'],
  [search('{"query": "cats"}'), '"query" takes an object, not a string.'],
  [search('{"sort": {"a": {"order": "up"}}}'), 'Unknown value "up" for "order". Use asc or desc.'],
  ["GET _search?size=ten", '"size" takes a number, not "ten".'],
  ["GET _search?explain=yes", 'Unknown value "yes" for "explain". Use true or false.'],
  ["GET _search?bananas", 'Unknown parameter "bananas".'],
  ["DELETE _cluster/health", "This endpoint does not take DELETE. Use GET."],
])("%s is explained", (text, message) => {
  expect(warnings(text)).toMatchObject([{ message, severity: "warning" }]);
});

test.each([search('{"query": {"common": {"title": {"query": "a"}}}}'), "PUT _template/old\n{}"])(
  "%s is deprecated",
  (text) => {
    expect(warnings(text)).toMatchObject([{ message: expect.stringMatching(/ is deprecated/) }]);
  },
);

test.each([
  search('{"size": "10", "explain": "true", "min_score": "1e-3", "from": null, "timeout": -1}'),
  search('{"stats": "one", "query": {"bool": {"filter": {"term": {"year": 1999}}}}}'),
  search('{"sort": {"year": "DESC"}, "query": {"match": {"title": {"query": 1, "operator": "And"}}}}'),
  search('{"size": ${n}, "from": "${from}", "query": "${query}", "${key}": 1}'),
  search('{"size": "{{size}}", "{{key}}": 1}'),
  search('{"query": {"terms": {"boots": ["red"]}}}'),
  search('{"query": {"term": {"boots": "red"}}, "aggs": {"term": {"terms": {"field": "a"}}}}'),
  search('{"query": {"neural": {"embedding": {"k": 1}}}}'),
  search('{"query": {"bool": {"must": []}, "size": 1'),
  search("${body}"),
  field('{"type": "plugin_type", "its_option": 1}'),
  field('{"type": "${type}", "analyzer": "english"}'),
  field('{"type": "text", "analyzer": "english2"}'),
  settings(
    '{"index.knn": true, "index": {"plugin.option": 1}, "analysis.analyzer.mine.tokenizer": "standard"}',
  ),
  'PUT books/_doc/1\n{"qeury": 1, "size": "large"}',
  'POST _bulk\n{"index": {}}\n{"indx": {"_idd": 1}}',
  'POST _plugins/_sql?prety\n{"qeury": 1}',
  "POST _nodes/_new_api",
  "POST ${path}",
  "GET ${path}?q=1",
  "OPTIONS books",
  "GET _search?pretty&size=${n}&${more}&index=a&expand_wildcards=open%2Chidden&",
])("%s has no warning", (text) => {
  expect(messages(text)).toEqual([]);
});

test("for OpenSearch, only near misses count", () => {
  const text = 'PUT _search?search_pipeline=a&prety\n{"size": "ten", "derived": {}, "qeury": {}}';
  expect(messages(text, opensearch)).toEqual([
    'Unknown parameter "prety". Did you mean "pretty"?',
    'Unknown key "qeury". Did you mean "query"?',
  ]);
  const knn = search('{"query": {"knn": {"field1": {"vector": [1], "k": 2}}}}');
  expect(messages(knn, opensearch)).toEqual([]);
});

test("the deepest body is checked to the bottom", () => {
  const text = search(`{"query": ${'{"bool": {"must": '.repeat(498)}{"trem": {}}${"}}".repeat(498)}}`);
  expect(messages(text)).toEqual(['Unknown key "trem". Did you mean "term"?']);
  expect(messages(search("[".repeat(50_000)))).toEqual([]);
});

describe("a long bulk body", () => {
  const pair = '{"index": {"_idd": "1"}}\n{"title": "a", "indx": 1}\n';
  const text = `POST _bulk?prety\n${pair.repeat(20_000)}`;

  test("has a bounded number of warnings", () => {
    expect(warnings(text)).toHaveLength(100);
  });

  test("is read only around a range, which may start on a document's line", () => {
    const from = text.indexOf('{"title"', 500_000);
    const [request] = listRequests(parse(text));
    let read = 0;
    const slice = (start, end) => {
      read += end - start;
      return text.slice(start, end);
    };
    const range = { from, to: from + pair.length };
    const found = lintRequest({ length: text.length, slice }, request, api, range);
    expect(found.map((finding) => finding.from)).toEqual([text.indexOf('"_idd"', from)]);
    expect(read).toBeLessThan(20_000);
  });
});

test("the library gives errors and warnings by line and column, and misses no variable", async () => {
  expect(await lint('GET _search\r\n{"sise": ${n}}\r\nGET _search\r\n{"size": 1,}')).toEqual([
    { line: 2, column: 2, severity: "warning", message: 'Unknown key "sise". Did you mean "size"?' },
    { line: 4, column: 11, severity: "error", message: expect.stringMatching(/comma/) },
  ]);
});
