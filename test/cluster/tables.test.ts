import { beforeAll, expect, test } from "vitest";
import { findAggregations, readBucketTable } from "../../core/table/buckets.ts";
import { mayHaveChart, mayHaveTable } from "../../core/table/detect.ts";
import { readTable } from "../../core/table/read.ts";
import { selectApi } from "../../definitions/api.ts";
import { describeEngines } from "../support/cluster.ts";
import { responseStart, rowsOf } from "../support/tables.ts";

describeEngines("tables and buckets of real replies", (cluster) => {
  async function ask(path, body?, method = body ? "POST" : "GET") {
    const response = await fetch(cluster.url + path, {
      method,
      body,
      headers: { "content-type": "application/json" },
    });
    const text = await response.text();
    expect(response.ok, text).toBe(true);
    const request = { path, body: body ?? "", match: selectApi().match({ path, method }) };
    return { text, contentType: response.headers.get("content-type")!, request };
  }

  async function rows(path) {
    const decoded = await ask(path);
    expect(mayHaveTable(responseStart(decoded)), path).toBe(true);
    return rowsOf(readTable(decoded)).map((row) => row.map((cell) => (cell === "null" ? "" : cell)));
  }

  beforeAll(async () => {
    await ask("/_template/tabled", '{"index_patterns":["tabled-x*","tabled-y*"],"order":12}', "PUT");
    await ask("/tabled-é", '{"aliases":{"tabled-alias":{}}}', "PUT");
    const documents = [
      '{"tag":"red","n":-4,"at":"2024-01-01"}',
      '{"tag":"red","n":-2,"at":"2024-01-01"}',
      '{"tag":"dark blue","n":15,"at":"2024-01-03"}',
    ];
    await ask("/tabled/_bulk?refresh", documents.map((document) => `{"index":{}}\n${document}\n`).join(""));
  });

  test.each([
    "indices/tabled*?s=index&h=health,index,pri,docs.count,creation.date.string",
    "shards/tabled*?s=index,prirep&h=index,prirep,docs,unassigned.reason,ip,state,node",
    "templates/tabled?",
    "aliases/tabled*?",
    "nodes?h=name,heap.max,ip,jdk,node.role",
    "thread_pool?s=name&h=name,core,size,keep_alive,queue_size,type",
  ])("_cat/%s reads the same as text and as JSON", async (path) => {
    expect(await rows(`/_cat/${path}&v`)).toEqual(await rows(`/_cat/${path}&format=json`));
  });

  test.each([
    "allocation",
    "count/tabled",
    "health",
    "indices/tabled",
    "nodes",
    "recovery/tabled",
    "segments/tabled",
    "shards/tabled",
  ])("every column of _cat/%s is found", async (path) => {
    const [names] = await rows(`/_cat/${path}?h=*&format=json`);
    expect(new Set((await rows(`/_cat/${path}?h=*&v`))[0])).toEqual(new Set(names));
  });

  test("_cat without v", async () => {
    const path = "/_cat/shards/tabled*?s=index,prirep&h=index,prirep,docs,ip,state";
    expect(await rows(path)).toEqual(await rows(`${path}&format=json`));
    expect((await rows("/_cat/templates/tabled"))[1]).toEqual(["tabled", "[tabled-x*, tabled-y*]", "12"]);
  });

  test.each([false, true])("buckets that share a label stay apart, with keyed: %s", async (keyed) => {
    const aggs = {
      months: {
        date_histogram: { field: "at", calendar_interval: "day", format: "MMM", min_doc_count: 1, keyed },
        aggs: {
          key: { max: { field: "at" } },
          doc_count: { sum: { field: "n", format: "0.00" } },
          n: { terms: { field: "n", size: 1 } },
        },
      },
    };
    const found = findAggregations((await ask("/tabled/_search", JSON.stringify({ aggs }))).text);
    expect(found.map(({ label }) => label)).toEqual(["months", "months › Jan › n", "months › Jan (2) › n"]);
    const [months, first, second] = found.map(readBucketTable);
    expect(Object.fromEntries(months.columns.map(({ name, cells }) => [name, cells]))).toEqual({
      months: ['"Jan"', '"Jan"'],
      doc_count: ["2", "1"],
      "doc_count (2)": ['"-6.00"', '"15.00"'],
      key: ['"2024-01-01T00:00:00.000Z"', '"2024-01-03T00:00:00.000Z"'],
    });
    expect([rowsOf(first)[1], rowsOf(second)[1]]).toEqual([
      ["-4", "1"],
      ["15", "1"],
    ]);
    expect([first.note, second.note]).toEqual([expect.stringMatching(/^1 document is in other/), undefined]);
  });

  test("a table of hits says how many documents matched", async () => {
    const note = async (query) => readTable(await ask(`/tabled/_search?${query}`)).note;
    expect(await note("size=3")).toBeUndefined();
    expect(await note("size=1")).toBe("The response holds 1 of 3 matching documents.");
    expect(await note("size=1&rest_total_hits_as_int=true")).toBe(
      "The response holds 1 of 3 matching documents.",
    );
  });

  test("every kind of bucket", async () => {
    const tags = { terms: { field: "tag.keyword" } };
    const n = { field: "n" };
    const ranges = [{ to: 0 }, { from: 0, key: "rest" }];
    const red = { term: { tag: "red" } };
    const aggs = {
      terms: {
        ...tags,
        aggs: { s: { stats: n }, top: { top_hits: {} }, reds: { filter: red, aggs: { low: { min: n } } } },
      },
      histogram: { histogram: { ...n, interval: 10, keyed: true } },
      days: { date_histogram: { field: "at", calendar_interval: "day" }, aggs: { mean: { avg: n } } },
      range: {
        range: { ...n, ranges },
        aggs: { p: { percentiles: { ...n, percents: [100], keyed: false } } },
      },
      keyed: {
        range: { ...n, ranges, keyed: true },
        aggs: { p: { percentiles: { ...n, percents: [100] } } },
      },
      named: { filters: { filters: { red } }, aggs: { tags } },
      anonymous: { filters: { filters: [red] } },
      composite: { composite: { sources: [{ tags }, { n: { terms: n } }] } },
      all: { global: {}, aggs: { only: { filter: red, aggs: { buckets: tags } } } },
      none: { terms: { field: "absent" } },
      total: { sum: n },
    };
    const decoded = await ask("/tabled/_search?pretty", JSON.stringify({ aggs }));
    expect(mayHaveChart(responseStart(decoded))).toBe(true);
    const found = findAggregations(decoded.text).map((aggregation) => {
      const table = readBucketTable(aggregation);
      table.columns = [table.keys, ...table.metrics.toSorted((a, b) => a.name.localeCompare(b.name))];
      return [aggregation.path.join(">"), rowsOf(table).map((row) => row.join("|"))];
    });
    expect(Object.fromEntries(found)).toEqual({
      terms: [
        "terms|doc_count|reds.doc_count|reds.low|s.avg|s.count|s.max|s.min|s.sum",
        "red|2|2|-4.0|-3.0|2|-2.0|-4.0|-6.0",
        "dark blue|1|0|null|15.0|1|15.0|15.0|15.0",
      ],
      histogram: ["histogram|doc_count", "-10.0|2", "0.0|0", "10.0|1"],
      days: [
        "days|doc_count|mean",
        "2024-01-01T00:00:00.000Z|2|-3.0",
        "2024-01-02T00:00:00.000Z|0|null",
        "2024-01-03T00:00:00.000Z|1|15.0",
      ],
      range: ["range|doc_count|p.100.0", "*-0.0|2|-2.0", "rest|1|15.0"],
      keyed: ["keyed|doc_count|p.100.0", "*-0.0|2|-2.0", "rest|1|15.0"],
      named: ["named|doc_count", "red|2"],
      "named>red>tags": ["tags|doc_count", "red|2"],
      anonymous: ["anonymous|doc_count", "#1|2"],
      composite: ["composite|doc_count", "dark blue, 15|1", "red, -4|1", "red, -2|1"],
      "all>only>buckets": ["buckets|doc_count", "red|2"],
    });
  });
});
