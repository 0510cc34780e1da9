import * as fc from "fast-check";
import { describe, expect, test } from "vitest";
import { parseTarget } from "../../../../core/api/router.ts";
import { indentJson } from "../../../../core/json/writer.ts";
import { mayHaveTable } from "../../../../core/table/detect.ts";
import { readTable } from "../../../../core/table/read.ts";
import { selectApi } from "../../../../definitions/api.ts";
import { responseStart, rowsOf } from "../../../support/tables.ts";

const json = (text, request?) => ({ text, contentType: "application/json", request });
const plain = (text, path?) => ({
  text,
  contentType: "text/plain; charset=UTF-8",
  request: path && { ...parseTarget(path), match: selectApi().match(parseTarget(path)) },
});

function read(decoded) {
  expect(mayHaveTable(responseStart(decoded))).toBe(true);
  const rows = rowsOf(readTable(decoded));
  if (decoded.contentType.includes("json")) {
    expect(rowsOf(readTable({ ...decoded, text: indentJson(decoded.text) }))).toEqual(rows);
  }
  return rows;
}

describe("hits", () => {
  const search = (...hits) => `{"took":1,"hits":{"total":{"value":2},"hits":[${hits}]}}`;

  test("keys may differ, objects are flattened and numbers stay as written", () => {
    const text = search(
      '{"_index":"a","_id":"1","_score":1.0,"_source":{"n":9007199254740993,"2":1,"o":{"p":{"q":1.10},"e":{}}}}',
      '{"_index":"a","_id":"2","_score":null,"_source":{"__proto__":"\\u00e9\\n","list":[1.0, {"a":"b c"}],"n":-0}}',
    );
    expect(read(json(text))).toEqual([
      ["_id", "_index", "_score", "n", "2", "o.p.q", "o.e", "__proto__", "list"],
      ["1", "a", "1.0", "9007199254740993", "1", "1.10", "{}", "", ""],
      ["2", "a", "null", "-0", "", "", "", "é\n", '[1.0,{"a":"b c"}]'],
    ]);
  });

  test("no value is lost to a name that is used twice", () => {
    const hit =
      '{"_score":2,"_source":{"_score":3,"a.b":1,"a":{"b":2},"t":"X"},"fields":{"t":["x"],"u":[1,2]}}';
    expect(read(json(search(hit)))).toEqual([
      ["_score", "_source._score", "a.b", "t", "fields.t", "u"],
      ["2", "3", "[1,2]", "X", "x", "[1,2]"],
    ]);
  });

  test("async searches and multi-searches", () => {
    const one = search('{"_id":"1"}');
    expect(read(json(`{"id":"x","response":${one}}`))).toEqual([["_id"], ["1"]]);
    expect(read(json(`{"responses":[${one},{"error":{}},${one}]}`))).toEqual([
      ["_response", "_id"],
      ["0", "1"],
      ["2", "1"],
    ]);
  });

  test("fields beyond the limit are reported", () => {
    const table = readTable(
      json(search(...Array.from({ length: 5001 }, (_, n) => `{"_source":{"f${n}":1}}`))),
    )!;
    expect([table.rowCount, table.columns.length]).toEqual([5001, 5000]);
    expect(table.note).toContain("first 5,000");
  });

  test("a very deep object ends in one cell", () => {
    const source = `${'{"a":'.repeat(20_000)}1${"}".repeat(20_000)}`;
    expect(readTable(json(search(`{"_source":${source}}`)))!.columns[0]!.name).toBe(
      Array(20).fill("a").join("."),
    );
  });
});

describe("SQL and ES|QL", () => {
  const columns = '[{"name":"who","type":"keyword"},{"name":"n","type":"long"}]';
  const rows = '[["a",9007199254740993],["b",null],["c",1.0]]';
  const expected = [
    ["who", "n"],
    ["a", "9007199254740993"],
    ["b", "null"],
    ["c", "1.0"],
  ];

  test.each([
    `{"columns":${columns},"rows":${rows}}`,
    `{"took":3,"all_columns":[{"name":"dropped"}],"columns":${columns},"values":${rows}}`,
    `{"columns":${columns},"values":[["a","b","c"],[9007199254740993,null,1.0]]}`,
    `{"schema":[{"name":"x","alias":"who"},{"name":"n"}],"datarows":${rows},"total":3}`,
  ])("%s", (text) => expect(read(json(text))).toEqual(expected));

  const numbers = '[{"name":"a","type":"long"},{"name":"b","type":"long"}]';

  test.each([
    ["/_sql", "{}", `{"columns":${numbers},"rows":[[1,2.0],[3,4]]}`],
    ["/_plugins/_sql", "{}", `{"schema":${numbers},"datarows":[[1,2.0],[3,4]]}`],
    ["/_query", '{"query":"ROW"}', `{"columns":${numbers},"values":[[1,2.0],[3,4]]}`],
  ])("a square result of %s is read by rows", (path, body, text) => {
    expect(read(json(text, { path, body })).map((row) => row.join("|"))).toEqual(["a|b", "1|2.0", "3|4"]);
  });

  test("a square result is read as the request asked, or else by its types", () => {
    const alike =
      '{"columns":[{"name":"a","type":"long"},{"name":"b","type":"long"}],"values":[[1,2],[3,4]]}';
    expect(read(json(alike, { path: "/_query", body: '{"columnar":true}' }))[1]).toEqual(["1", "3"]);
    expect(read(json(alike, { path: "/_query", body: '{"query":"x"}' }))[1]).toEqual(["1", "2"]);
    for (const values of ['[["a","b"],[1,2]]', '[["a",1],["b",2]]']) {
      expect(read(json(`{"columns":${columns},"values":${values}}`))[1]).toEqual(["a", "1"]);
    }
  });

  test("empty results keep their names, and later pages get numbers", () => {
    expect(read(json(`{"columns":${columns},"values":[]}`))).toEqual([["who", "n"]]);
    expect(read(json(`{"columns":${columns},"values":[[],[]]}`))).toEqual([["who", "n"]]);
    expect(read(json('{"rows":[["a",1]],"cursor":"c"}'))).toEqual([
      ["Column 1", "Column 2"],
      ["a", "1"],
    ]);
  });

  test("txt cells may hold bars and line breaks", () => {
    const text = "  who  |   n   \n-------+-------\na | b  |1.0    \nx\ny    |null   \n       |-3     \n";
    expect(read(plain(text, "/_sql?format=txt"))).toEqual([
      ["who", "n"],
      ["a | b", "1.0"],
      ["x\ny", "null"],
      ["", "-3"],
    ]);
  });
});

describe("_cat", () => {
  const header = "index state      docs store node\n";
  const body = "a     RELOCATING    7 1.2kb n 1 -> n 2\nbb    UNASSIGNED            \n";

  test("empty cells, right-aligned columns and values with spaces", () => {
    const expected = [
      ["index", "state", "docs", "store", "node"],
      ["a", "RELOCATING", "7", "1.2kb", "n 1 -> n 2"],
      ["bb", "UNASSIGNED", "", "", ""],
    ];
    for (const path of ["/_cat/shards?v", "/_cat/shards?s=index&v=true", undefined]) {
      expect(read(plain(header + body, path))).toEqual(expected);
    }
  });

  test("a column that is empty on every row stays", () => {
    expect(read(plain("a b   c\nx     1\n", "/_cat/x?v"))[1]).toEqual(["x", "", "1"]);
  });

  test("without v the first line is a row, and h gives the names", () => {
    expect(read(plain("one a\ntwo b\n", "/_cat/aliases?v=false&h=alias%2Cindex"))).toEqual([
      ["alias", "index"],
      ["one", "a"],
      ["two", "b"],
    ]);
    expect(read(plain("t [a*, b*, c*] 0\n", "/_cat/templates"))).toEqual([
      ["Column 1", "Column 2", "Column 3"],
      ["t", "[a*, b*, c*]", "0"],
    ]);
  });
});

test.each([
  json('{"hits":{"hits":[]}}'),
  json('{"acknowledged":true}'),
  json("[]"),
  plain("\n", "/_cat/indices"),
  plain("=^.^=\n/_cat/shards\n", "/_cat"),
  plain("health | h | status\n", "/_cat/indices?help"),
  plain("::: {node}\n   Hot threads\n", "/_nodes/hot_threads"),
  plain("::: {node}\n   Hot threads\n"),
  plain("a b\n", "kbn:/_cat/indices"),
  plain("a 1\n", "/_prometheus/metrics"),
])("no table is offered for $text", (decoded) => expect(mayHaveTable(responseStart(decoded))).toBe(false));

test("a _cat table that the definitions lack is offered", () => {
  expect(read(plain("id node\nx  n1\n", "/_cat/cluster_manager?v"))[1]).toEqual(["x", "n1"]);
});

test("any JSON or text gives a table or none, and never throws", async () => {
  const key = fc.constantFrom("hits", "_source", "fields", "rows", "values", "columns", "responses", "name");
  const { value } = fc.letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 5 },
      fc.jsonValue({ maxDepth: 0 }),
      fc.array(tie("value"), { maxLength: 3 }),
      fc.dictionary(key, tie("value")),
    ),
  }));
  const answers = fc.oneof(
    value.map((item) => json(JSON.stringify(item))),
    fc.string({ unit: fc.constantFrom(..."a -+|[\n") }).map((text) => plain(text)),
  );
  await fc.assert(
    fc.property(answers, (decoded) => {
      const table = readTable(decoded);
      return table?.columns.every(({ cells }) => cells.length <= table.rowCount) ?? true;
    }),
    { seed: 1, numRuns: 300 },
  );
});
