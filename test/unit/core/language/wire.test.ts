import { describe, expect, test } from "vitest";
import { compile } from "../../../../cli/library.ts";
import { findSourcePosition } from "../../../../core/language/body.ts";
import { findDiagnostics } from "../../../../core/language/check.ts";
import { parse } from "../../../../core/language/parser.ts";
import { listRequests } from "../../../../core/language/requests.ts";
import { compile as compileWith } from "../../../../core/language/wire.ts";
import cases from "./fixtures/wire.json";

function only(text, variables?) {
  const { requests, errors } = compile(text, variables);
  expect(errors).toEqual([]);
  expect(requests).toHaveLength(1);
  return requests[0];
}

test.each(cases)("$name", ({ text, variables, wire, errorLine }) => {
  const { requests, errors } = compile(text, variables);
  expect(requests.map(({ method, path, body }) => ({ method, path, body }))).toEqual(wire);
  expect(errors[0]?.line).toBe(errorLine);
});

test.each([
  ["GET /", "/"],
  ["GET / HTTP/1.1", "/"],
  ["GET a?q=b c\tHTTP/2 # note", "/a?q=b%20c"],
  [
    'GET _search/template?source={"source":"{{a}}"}',
    "/_search/template?source=%7B%22source%22:%22%7B%7Ba%7D%7D%22%7D",
  ],
  ["GET ?pretty", "/?pretty"],
  ["GET //a/_search", "/a/_search"],
  ["GET /*/_search /* all */", "/*/_search"],
  ["GET kbn:api/status", "kbn:/api/status"],
  ["GET kbn:/api/status", "kbn:/api/status"],
  ["GET remote:logs/_search", "/remote:logs/_search"],
  ["GET a/_doc/x#y+z\\w", "/a/_doc/x%23y%2Bz%5Cw"],
  ["GET a/_doc/100%", "/a/_doc/100%25"],
  ["GET a/_doc/😀", "/a/_doc/%F0%9F%98%80"],
  ["GET .kibana/_doc/...", "/.kibana/_doc/..."],
  [
    "GET <a-{now/d{yyyy|+12:00}}>,<b-{now/M}>/_count",
    "/%3Ca-%7Bnow%2Fd%7Byyyy%7C%2B12:00%7D%7D%3E,%3Cb-%7Bnow%2FM%7D%3E/_count",
  ],
  ["GET _search?q=a;b&u=http://x/../y", "/_search?q=a%3Bb&u=http://x/../y"],
  ["GET _search?q=n: [1 TO 5] OR {a TO b}", "/_search?q=n:%20%5B1%20TO%205%5D%20OR%20%7Ba%20TO%20b%7D"],
  ['GET _search?source={"a": {"b":1}}', "/_search?source=%7B%22a%22:%20%7B%22b%22:1%7D%7D"],
  ["\u200bGET\u00a0a\u00a0\u200b", "/a"],
])("%s has the path %s and no body", (text, path) => {
  expect(only(text)).toMatchObject({ path, body: undefined });
});

test.each([
  ['POST a/_doc{\u00a0// c\n"a":\n"\\":"}', '{"a":"\\":"}\n'],
  ['POST a/_doc{"a": 1}', '{"a":1}\n'],
  ['POST a/_doc?refresh {"a": 1}', '{"a":1}\n'],
  ['POST a/_doc?refresh=true{\n"a": 1}', '{"a":1}\n'],
  ['POST a/_doc /* c */ {"a": 1}', '{"a":1}\n'],
  ['POST a\r{\u00a0"a":\u200b"\u00a0"// c\r}', '{"a":"\u00a0"}\n'],
  ['POST a\n{"a": """x\r\ny\rz"""}', '{"a":"x\\ny\\nz"}\n'],
  ['POST a\n{"a": """"q"""", "b": """"""}', '{"a":"\\"q\\"","b":""}\n'],
  ['POST a\n{"a": """\nDELETE FROM t,\n""" // c\n}', '{"a":"\\nDELETE FROM t,\\n"}\n'],
  ['POST a\n{"a": "\\u00e9\\/"}', '{"a":"\\u00e9\\/"}\n'],
])("%j has the body %j", (text, body) => {
  expect(only(text).body).toBe(body);
});

describe("headers", () => {
  test("stand under the request line", () => {
    expect(only("GET a\nAccept: */* # any\n// c\nX-Opaque-Id: ${id}", { id: "7" }).headers).toEqual({
      accept: "*/*",
      "x-opaque-id": "7",
    });
  });

  test.each([
    ["POST a/_doc\n{}", "application/json"],
    ["POST _plugins/a\n{}\n{}", "application/x-ndjson"],
    ["POST a/_bulk?refresh\n{}", "application/x-ndjson"],
    ["POST a/_bulk\nContent-Type: text/x\n{}", "text/x"],
    ["GET a", undefined],
  ])("%j has the content type %s", (text, type) => {
    expect(only(text).headers["content-type"]).toBe(type);
  });

  test("a variable cannot add a line", () => {
    expect(compile("GET a\nAccept: ${v}", { v: "x\r\nCookie: y" })).toMatchObject({
      requests: [],
      errors: [{ line: 2 }],
    });
  });
});

describe("variables", () => {
  test.each([
    ['"${v}"', "9007199254740993", "9007199254740993"],
    ["${v}", "[1.0, 2]", "[1.0,2]"],
    ["${v}", "1abc", '"1abc"'],
    ['"${v}"', "", '""'],
    ['"${v}"', "${v} $& $1", '"${v} $& $1"'],
    ['{"${v}": 1, ${v}: 2}', "5", '{"5":1,"5":2}'],
    ['"""a${v}"""', '"\\\r\n', '"a\\"\\\\\\r\\n"'],
    ['"${v}${v}"', "1", '"11"'],
    ['"${constructor}"', "", '"${constructor}"'],
  ])("%s with %j gives %s", (typed, v, sent) => {
    expect(only(`POST a\n[${typed}]`, { v }).body).toBe(`[${sent}]\n`);
  });

  test("a whole body", () => {
    expect(only("POST a\n${v}", { v: '{ "a": 1 }' }).body).toBe('{"a":1}\n');
    expect(compile("POST a\n${v}", { v: "5" }).errors[0].message).toMatch(/object or array/);
  });

  test.each(["a b", "..", "http://other", ""])("%j in a URL is judged as if typed", (v) => {
    expect(compile("DELETE ${v}", { v })).toMatchObject({ requests: [], errors: [{ line: 1, column: 8 }] });
  });

  test("an unknown one is a warning, and an error when bare", () => {
    const text = 'POST a\n["${x}", ${y}, "${body.z}"]';
    expect(findDiagnostics(text, parse(text)).map(({ severity, from }) => [severity, from])).toEqual([
      ["warning", 9],
      ["error", 16],
    ]);
  });

  test("the previous response keeps its types and digits", () => {
    const previousResponse = '{"hits": [{"_id": "12", "n": 9007199254740993, "a.b": {"c": [ 1.0 ]}}]}';
    const text =
      'GET a/${body.hits.0._id}\n["${body.hits.0._id}", "${body.hits.0.n}", ${body.hits.0.a.b.c}]\nGET ${body.no}';
    expect(compileWith(text, { previousResponse })).toMatchObject({
      requests: [{ path: "/a/12", body: '["12",9007199254740993,[1.0]]\n' }],
      errors: [{ line: 3, message: "The previous response has no no." }],
    });
  });
});

test("a cluster's line and column lead back to the source", () => {
  const text = 'GET x\nPOST _bulk\n{ "é": """a\nb""", // c\n  "bad": 1 }\n{ "two": 2 }';
  const [, request] = listRequests(parse(text, { shallow: true }));
  const at = (line, column) => findSourcePosition(text, request, {}, line, column);
  expect(at(1, 14)).toBe(text.indexOf('"bad"'));
  expect(at(1, 9)).toBe(text.indexOf('"""'));
  expect(at(2, 3)).toBe(text.indexOf("two"));
  expect(at(3, 1)).toBeUndefined();
});

test("a long bulk request arrives whole, and an error deep in it is found", () => {
  const lines = Array.from({ length: 5000 }, (_, index) => `{"n":${index}}\n`);
  expect(only(`POST _bulk\n${lines.join("")}`).body).toBe(lines.join(""));
  lines[4000] = '{"n":1,}\n';
  expect(compile(`POST _bulk\n${lines.join("")}`)).toMatchObject({ requests: [], errors: [{ line: 4002 }] });
});

test("a request has at most 100 warnings about variables, and an error after them still counts", () => {
  const items = Array.from({ length: 500 }, (_, index) => `"\${v${index}}"`).join(",");
  const text = `PUT a/_doc/1\n[${items}, \${bare}, \${other}]`;
  const severities = findDiagnostics(text, parse(text)).map(({ severity }) => severity);
  expect(severities).toEqual([...Array(100).fill("warning"), "error"]);
  expect(compile(text).requests).toEqual([]);
});
