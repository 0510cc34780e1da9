import { describe, expect, test } from "vitest";
import { complete as completeText } from "../../../../cli/library.ts";
import { complete } from "../../../../core/assist/completion/complete.ts";
import { parse } from "../../../../core/language/parser.ts";
import { api, live, optionsAt } from "../../../support/completion.ts";

/** Each label is offered, each `-label` is not, and without any, nothing is. */
function offers(marked, wanted) {
  test(JSON.stringify(marked), () => {
    const labels = optionsAt(marked).map(({ label }) => label);
    if (wanted === "") expect(labels).toEqual([]);
    for (const label of wanted.split(" ").filter(Boolean)) {
      if (label.startsWith("-")) expect(labels).not.toContain(label.slice(1));
      else expect(labels).toContain(label);
    }
  });
}

describe("keys", () => {
  offers('GET _search\n{"|"}', "query size aggs");
  offers("GET _search\n{|}", "query size");
  offers('GET _search {"|"}', "query");
  offers('GET _search\n{"hits|"}', "track_total_hits -query");
  offers('GET _search\n{"query":{"bool":{"must":[{"bool":{"filter":{"|"}}}]}}}', "term range -size");
  offers('GET _search\n{"aggs":{"a":{"terms":{},"aggs":{"b":{"|"}}}}}', "avg date_histogram");
  offers('GET _search\n{"size":1,"|","from":2}', "query -size -from");
  offers('GET _search\n{"si|ze":1}', "size");
  offers('GET _search\n{"query":|}', "match bool");
  offers('PUT a\n{"settings":{"index.number_of_r|"}}', "index.number_of_replicas");
  offers('PUT a/_settings\n{"index":{"refresh|"}}', "refresh_interval -index.refresh_interval");
  offers('PUT a\n{"settings":{"|"}}', "index number_of_shards -settings -uuid -provided_name");
  offers('PUT a\n{"settings":{"shards|"}}', "index.number_of_shards -settings.number_of_shards");
  offers('PUT a\n{"settings":{"settings.|"}}', "");
  offers('PUT a\n{"settings":{"settings.index.|"}}', "");
  offers('PUT a\n{"settings":{"index.|"}}', "index.codec -index.index.codec -index.version.created");
  offers('GET ${index}/_search\n{"size":${size},"|"}', "query -size");
  offers('GET _search\nX-Opaque-Id: a\n{"|"}', "query");
  offers('GET _plugin/unknown\n{"|"}', "");
  offers('GET _search\n{"constructor":{"|"}}', "");
});

describe("values", () => {
  offers('GET _search\n{"size":1|}', "");
  offers('GET _search\n{"query":{"match":{"a":"tr|"}}}', "");
  offers('GET _search\n{"explain":|}', "true false");
  offers('GET _search\n{"explain":tr|}', "true -false");
  offers('GET _search\n{"sort":[{"a":{"order":"|"}}]}', "asc desc");
  offers('GET _search\n{"query":{"match":{"a":{"operator":"|"}}}}', "and or");
  offers('PUT a\n{"mappings":{"properties":{"a":{"type":"|"}}}}', "keyword text dense_vector");
  offers('PUT a\n{"mappings":{"properties":{"a":{"type":"key|word"}}}}', "keyword -text");
});

describe("variants", () => {
  offers('PUT a/_mapping\n{"properties":{"a":{"type":"text","|"}}}', "analyzer -dims -type");
  offers('PUT a/_mapping\n{"properties":{"a":{"|","type":"dense_vector"}}}', "dims -analyzer");
  offers('PUT a/_mapping\n{"properties":{"a":{"|, "type":"dense_vector"}}}', "dims -analyzer");
  offers('PUT a/_mapping\n{"properties":{"a":{"|"}}}', "type");
  offers('PUT a/_mapping\n{"properties":{"a":{"scaling|"}}}', "scaling_factor");
  offers('PUT a\n{"settings":{"analysis":{"analyzer":{"a":{"|","type":"pattern"}}}}}', "flags -tokenizer");
});

describe("half-typed text", () => {
  offers('GET _search\n{\n"size": 1,\np|\n}', "profile -PUT");
  offers('GET _search\n{\n"size": 1,\n|\n}', "query -PUT");
  offers("GET _search\n{\n|\n\nGET _search", "query -PUT");
  offers("GET _search\n{}\n\n|", "GET -query");
  offers('GET _search\n{"qu|', "query");
  offers("GET _search\n{qu|", "query");
  offers("GET _search\n{'qu|'}", "query");
  offers('GET _search\n{"query":{"mat|}}', "match");
  offers('GET _search\n{\n  "query": {\n    "|\n\nGET _cat/indices', "match");
  offers('GET _search\n{\n  "query": {\n    |\nGET _cat/indices', "match");
  offers('GET _search\n{\n  "size": 1\n  "|"\n}', "query -size");
  offers('GET _search\n{\n  post|\n  "size": 1\n}', "post_filter");
  offers('GET _search\r\n{\r\n  "qu|\r\n}', "query");
  offers('GET _search\n{"query":{\n\nGET _search\n{"|"}', "size");
  offers('GET _search\n{"query":{\nget _sea|', "-match");
  offers("GET _search\nqu|", "query");
  offers("GET _search\np|", "PUT profile");
  offers("GET _search\nP|", "PUT -profile");
  offers("GET _search\n{}\nqu|", "-query");
  offers("GET _search\n\n# next\n|", "-query");
});

describe("comments and literals", () => {
  offers('GET _search\n{\n  // "|"\n}', "");
  offers("GET _search\n{\n  # qu|\n}", "");
  offers("GET _search\n{ /* | */ }", "");
  offers("GET _search\n{ /* qu|", "");
  offers("GET _search\n{ /* a */| }", "query");
  offers('GET _search\n{\n  // "size": 1\n  "|"\n}', "size");
  offers('GET books/_search\n{"_source":"""|"""}', "");
  offers('GET _search\n{"explain":${|}}', "");
});

describe("NDJSON", () => {
  offers('POST _bulk\n{"|"}', "index create update delete -doc");
  offers("POST _bulk\n|", "index delete");
  offers('POST _bulk\n{"index":{"|"}}', "_index _id");
  offers('POST _bulk\n{"index":{}}\n{"|"}', "-index -doc");
  offers('POST _bulk\n{"update":{}}\n{"|"}', "doc upsert -delete");
  offers('POST _bulk\n{"delete":{}}\n{"|"}', "index -doc");
  offers('POST _bulk\n{"index":{}}\n{"index":1}\n{"|"}', "index");
  offers('POST _bulk\n{"index":{"_i|\n{"a":1}\n{"delete":{}}', "_index");
  offers('GET _msearch\n{"|"}', "index -query");
  offers('GET _msearch\n{}\n{"|"}', "query -index");
  offers('GET _msearch\n{}\n{}\n// next\n{"|"}', "index -query");
});

describe("live names", () => {
  offers('GET books/_search\n{"query":{"match":{"|"}}}', "title author.name -director");
  offers('GET books,films/_search\n{"query":{"exists":{"field":"|"}}}', "title director");
  offers('GET books/_search\n{"_source":["author.n|"]}', "author.name author.name.raw -title");
  offers('GET books/_search\n{"sort":[{"|"}]}', "title");
  offers('GET books/_msearch\n{"index":"films"}\n{"query":{"term":{"|"}}}', "director -title");
  offers('GET books/_msearch\n{"index":["films"]}\n{}\n{}\n{"query":{"term":{"|"}}}', "title -director");
  offers('POST _bulk\n{"index":{"_index":"|"}}', "books films");
  offers('POST _bulk\n{"index":{"_index":"films"}}\n{"|"}', "director -title");
  offers('POST books/_bulk\n{"create":{"_id":"1"}}\n{"|"}', "title -director");
});

describe("the text read does not grow with", () => {
  function charactersRead(marked) {
    const text = marked.replace("|", "");
    let read = 0;
    const slice = (from, to) => {
      read += to - from;
      return text.slice(from, to);
    };
    const found = complete({ length: text.length, slice }, parse(text), marked.indexOf("|"), api, live);
    expect(found.options).not.toEqual([]);
    return read;
  }

  test.each([
    ["other requests", "", 'GET _search\n{"size":1}\n', 'GET _search\n{"qu|\n'],
    ["a bulk body", "POST _bulk\n", '{"index":{}}\n{"a":1}\n', '{"index":{"|"}}\n{}\n'],
    ["a bulk body around an unclosed line", "POST _bulk\n", '{"index":{}}\n{"a":1}\n', '{"index":{"|\n{}\n'],
    ["a bulk body around an empty line", "POST _bulk\n", '{"delete":{}}\n', "|\n"],
    ["a multi-search", "GET _msearch\n", "{}\n{}\n", '{}\n{"|"}\n'],
  ])("%s", (_, head, filler, typed) => {
    const [short, long] = [3000, 15_000].map(
      (count) => head + filler.repeat(count) + typed + filler.repeat(count),
    );
    expect(charactersRead(long)).toBe(charactersRead(short));
  });
});

describe("the library", () => {
  test("gives bare labels, and the range of the name", async () => {
    const found = await completeText('GET _search\n{"track_sc"}', 19);
    expect(found).toMatchObject({
      from: 14,
      to: 22,
      options: expect.arrayContaining([{ label: "track_scores" }]),
    });
  });

  test("gives no options in a comment", async () => {
    expect(await completeText("# GET", 3)).toEqual({ from: 3, to: 3, options: [] });
  });

  test("refuses an offset outside the text", async () => {
    await expect(completeText("GET", 4)).rejects.toThrow("from 0 to 3, not 4");
  });
});

describe("built-in analysis names", () => {
  offers('PUT a\n{"mappings":{"properties":{"b":{"type":"text","analyzer":"|"}}}}', "standard english");
  offers('PUT a\n{"settings":{"analysis":{"analyzer":{"b":{"tokenizer":"|"}}}}}', "whitespace -english");
  offers('POST _analyze\n{"filter":["|"]}', "lowercase asciifolding");
});
