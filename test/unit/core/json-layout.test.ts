import * as fc from "fast-check";
import { describe, expect, test } from "vitest";
import { compile } from "../../../cli/library.ts";
import { chooseFileName, detectFormat } from "../../../core/cluster/body-format.ts";
import { PathFilter } from "../../../core/json/path-filter.ts";
import { parsePaths } from "../../../core/json/path-pattern.ts";
import { TokenStream } from "../../../core/json/token-stream.ts";
import {
  indentJson,
  type JsonStyle,
  JsonWriter,
  toTripleQuoted,
  withoutTripleQuotes,
} from "../../../core/json/writer.ts";
import { seeded } from "../../support/properties.ts";

function layOut(text: string, style: JsonStyle, { size = text.length, filter = "" } = {}) {
  const writer = new JsonWriter(style);
  const pattern = parsePaths(filter);
  const tokens = new TokenStream(pattern ? new PathFilter(pattern, writer) : writer);
  let output = "";
  for (let start = 0; start < text.length; start += size) {
    tokens.write(text.slice(start, start + size));
    output += writer.take();
  }
  tokens.end();
  return { output: output + writer.take(), writer };
}

const filtered = (text: string, filter: string) => layOut(text, "document-a-line", { filter }).output;
const awkward = fc.string({ unit: fc.constantFrom("a", "\n", '"', "\\", "\t", "\r", "n", "😀", " ", ",") });
const awkwardJson = fc.dictionary(awkward, fc.oneof(awkward, fc.array(awkward), fc.jsonValue()));

describe("layout", () => {
  test("is the platform's, wherever the text is cut", async () => {
    await fc.assert(
      fc.property(awkwardJson, fc.integer({ min: 1, max: 9 }), (value, size) => {
        const { output } = layOut(JSON.stringify(value), "indented", { size });
        expect(output).toBe(JSON.stringify(value, null, 2));
      }),
      seeded(100),
    );
  });

  test.each(["a", "\\\\", '\\"', 'x\\\\\\"'])("passes on a huge key and string of %s in parts", (unit) => {
    const string = `"${unit.repeat(1_200_000 / unit.length)}"`;
    for (const size of [100_001, 400_001, 1_200_003]) {
      const text = `{${string}:${string},"n":${"1".repeat(1_500_000)},"z":[1.0]}`;
      expect(layOut(text, "document-a-line", { size }).output === text).toBe(true);
      expect(
        layOut(text, "document-a-line", { size, filter: "-z.0" }).output === text.replace("1.0", ""),
      ).toBe(true);
      expect(layOut(text, "document-a-line", { size, filter: "z" }).output).toBe('{"z":[1.0]}');
    }
  });

  test("notes the inside of each container", () => {
    const { output, writer } = layOut('{"a":[1],"b":"{"}', "indented", { size: 2 });
    const inside = [0, 1]
      .map((index) => writer.containers.at(index)!)
      .map(({ from, to }) => output.slice(from, to));
    expect(inside).toEqual(['\n  "a": [\n    1\n  ],\n  "b": "{"\n', "\n    1\n  "]);
  });

  test("survives deep nesting", () => {
    const deep = `${'{"a":'.repeat(100_000)}1${"}".repeat(100_000)}`;
    expect(indentJson(deep).replace(/\s/g, "") === deep).toBe(true);
    expect(filtered(deep, "**.b")).toBe("");
    expect(filtered(deep, "-**.b") === deep).toBe(true);
  });
});

describe("triple quotes", () => {
  test("a request made of the shown text sends the same JSON, and so does a copy", async () => {
    await fc.assert(
      fc.property(fc.dictionary(awkward, fc.oneof(awkward, fc.array(awkward))), (value) => {
        const text = JSON.stringify(value);
        const { output, writer } = layOut(text, "triple-quoted", { size: 7 });
        expect(compile(`POST a\n${output}`).requests[0]?.body).toBe(`${text}\n`);
        const all = { from: 0, to: output.length };
        expect(withoutTripleQuotes((from, to) => output.slice(from, to), all, writer.literals)).toBe(
          indentJson(text),
        );
      }),
      seeded(500),
    );
  });

  test.each([
    '"a"',
    '"a\\\\n"',
    '"a\\r\\n"',
    '"\\n\\"\\"\\"b"',
    '"\\n\\""',
    '"\\n\\u00e9"',
    '"\\n\\/"',
    '"\\n\\u0000"',
    '"\\n',
  ])("leaves %s alone", (token) => expect(toTripleQuoted(token)).toBeUndefined());

  test("are for values, not keys", () => {
    expect(layOut('{"a\\nb":"c\\n\\"d\\" e"}', "triple-quoted").output).toBe(
      '{\n  "a\\nb": """c\n"d" e"""\n}',
    );
  });

  test("a part of the text is copied as that part of the JSON, a part of a string as it reads", () => {
    const { output, writer } = layOut('["a\\nb",1]', "triple-quoted");
    const copy = (from: number, to: number) =>
      withoutTripleQuotes((start, end) => output.slice(start, end), { from, to }, writer.literals);
    expect([copy(4, 13), copy(0, 9), copy(8, 14), copy(7, 10)]).toEqual([
      '"a\\nb"',
      '[\n  "a\\n',
      '\\nb",',
      "a\nb",
    ]);
  });
});

describe("filter", () => {
  const body =
    '{"took":1.0,"hits":{"hits":[{"_id":"a","s":{"n":9007199254740993,"x.y":1}},{"_id":"b","s":{}}]},".k-1.2":{"m":[]},"a,b":null}';
  const ids = '{"hits":{"hits":[{"_id":"a"},{"_id":"b"}]}}';
  const dotted = '{"hits":{"hits":[{"s":{"x.y":1}}]}}';

  test.each([
    ["took", '{"took":1.0}'],
    ["took.", '{"took":1.0}'],
    ["$.took", '{"took":1.0}'],
    [".took", '{"took":1.0}'],
    ["t*k, a\\,b", '{"took":1.0,"a,b":null}'],
    ['["a,b"]', '{"a,b":null}'],
    ["hits.hits._id", ids],
    ["hits.hits.*._id", ids],
    ["hits.hits[*]._id", ids],
    ["hits.hits[]._id", ids],
    ["**._id", ids],
    ["hits,-**.s", ids],
    ["hits.hits.1._id", '{"hits":{"hits":[{"_id":"b"}]}}'],
    ["hits.hits[0].s.n", '{"hits":{"hits":[{"s":{"n":9007199254740993}}]}}'],
    ["**.x.y", dotted],
    ["**.x\\.y", dotted],
    ["**.x", dotted],
    ['hits.hits.s["x.y"]', dotted],
    ["*.m", '{".k-1.2":{"m":[]}}'],
    [".k-1.2.m", '{".k-1.2":{"m":[]}}'],
    ["-hits,-.k*", '{"took":1.0,"a,b":null}'],
    ["**", body],
    [" , ", body],
    ["too", ""],
    ["**.id", ""],
    ["took.more", ""],
    ["hits.hits.2", ""],
    ["[", ""],
  ])("%s", (filter, expected) => expect(filtered(body, filter)).toBe(expected));

  test.each([
    ['{"matrix":[[1,2],[3,4]]}', "matrix[0]", '{"matrix":[[1,2]]}'],
    ['{"matrix":[[1,2],[3,4]]}', "matrix.1", '{"matrix":[[3,4]]}'],
    ['{"matrix":[[1,2],[3,4]]}', "-matrix[0]", '{"matrix":[[3,4]]}'],
    ['{"matrix":[[1,2],[3,4]]}', "matrix[*][1]", '{"matrix":[[2],[4]]}'],
    ['[{"0":1},{"0":2}]', "[0]", '[{"0":1}]'],
    ['[{"0":1,"a":1},{"0":2}]', '["0"]', '[{"0":1},{"0":2}]'],
    ['[{"c0":1,"a":1},{"c0":2}]', "*0", '[{"c0":1},{"c0":2}]'],
    ['[{"a":1,"b":{"a":2}}]', "[].a", '[{"a":1}]'],
    ['[{"b":{"a":2,"c":3}}]', "*.a", '[{"b":{"a":2}}]'],
    ['{"200":1,"404":2}', "404", '{"404":2}'],
  ])("%s by %s", (text, filter, expected) => expect(filtered(text, filter)).toBe(expected));

  test("selects and leaves out what a walk over parsed values does", async () => {
    const names = (part, key) => ["*", "[*]", key, `[${key}]`, `["${key}"]`].includes(part);
    const isIndex = (part) => /^(?:\d|\[\d\]|\*|\[\*\])$/.test(part);
    /** Adds the location of each value that the parts of a path lead to. */
    function walk(value, parts, location, found) {
      const [part, ...rest] = parts;
      if (part === undefined) return found.add(location);
      if (part === "**") walk(value, rest, location, found);
      for (const [key, child] of typeof value === "object" ? Object.entries(value) : []) {
        const follow = (remaining) => walk(child, remaining, `${location}/${key}`, found);
        const isObject = typeof child === "object" && !Array.isArray(child);
        if (part === "**" || (Array.isArray(value) && (!isIndex(part) || (part === "*" && isObject))))
          follow(parts);
        if (names(part, key) && (!Array.isArray(value) || isIndex(part))) follow(rest);
      }
      return found;
    }
    function prune(value, location, found, excludes) {
      if (found.has(location)) return excludes ? undefined : value;
      if (typeof value !== "object") return excludes ? value : undefined;
      const entries = Object.entries(value)
        .map(([key, child]) => [key, prune(child, `${location}/${key}`, found, excludes)])
        .filter(([, child]) => child !== undefined);
      if (entries.length === 0 && !excludes) return undefined;
      return Array.isArray(value) ? entries.map(([, child]) => child) : Object.fromEntries(entries);
    }
    const { value } = fc.letrec((tie) => ({
      value: fc.oneof(
        { maxDepth: 4, depthSize: "xlarge" },
        fc.nat(99),
        fc.array(tie("value"), { maxLength: 3 }),
        fc.dictionary(fc.constantFrom("a", "b", "0", "1"), tie("value"), { maxKeys: 3 }),
      ),
    }));
    const part = fc.constantFrom("a", "b", "0", "1", "[0]", "[1]", '["0"]', "*", "[*]", "**");
    const path = fc.array(part, { minLength: 1, maxLength: 4 });
    await fc.assert(
      fc.property(value, path, fc.boolean(), (root, parts, excludes) => {
        const filter = (excludes ? "-" : "") + parts.join(".").replaceAll(".[", "[");
        const expected = prune(root, "", walk(root, parts, "", new Set()), excludes);
        expect(filtered(JSON.stringify(root), filter)).toBe(JSON.stringify(expected) ?? "");
      }),
      seeded(10_000),
    );
  });

  test("reads escaped keys, arrays at the top and several documents", () => {
    expect(filtered('{"\\u00e9":1,"b":2}\n{"b":3}\n[{"é":4}]', "é")).toBe('{"\\u00e9":1}\n[{"é":4}]');
    expect(filtered("[[1,2],[3,4]]", "[1][0]")).toBe("[[3]]");
  });
});

describe("formats", () => {
  test.each([
    ["application/vnd.elasticsearch+json; compatible-with=8", "{}", "json"],
    ["Application/JSON", "12", "json"],
    ["application/json", "Bad gateway", "text"],
    ["application/vnd.elasticsearch+x-ndjson", "{}", "ndjson"],
    ["text/plain", "{}", "text"],
    ["", '{"a":1}', "json"],
    ["application/yaml", "---", "text"],
    ["application/vnd.elasticsearch+smile", ":)", "binary"],
    ["application/vnd.apache.arrow.stream", "", "binary"],
    ["text/plain", "a\0", "binary"],
  ])("%s with %j is %s", (type, head, kind) => expect(detectFormat(type, head).kind).toBe(kind));

  test("a file is named after the path", () => {
    const json = detectFormat("application/json", "{}");
    const names = ["/b%C3%BCcher/_search?q=a", "/", "/../%/x"].map((path) => chooseFileName(path, json));
    expect(names).toEqual(["bücher-search.json", "response.json", "x.json"]);
    expect(chooseFileName("/logs-*,a:b/_search", { extension: "csv" }, true)).toBe(
      "logs-a-b-search-partial.csv",
    );
  });
});
