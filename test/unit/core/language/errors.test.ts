import { expect, test } from "vitest";
import { compile } from "../../../../cli/library.ts";
import { findDiagnostics } from "../../../../core/language/check.ts";
import { parse } from "../../../../core/language/parser.ts";

const paths = (text) => compile(text).requests.map(({ path }) => path);

test.each([
  ["DELETE a b", "1:9", /space in the path/],
  ["DELETE a\u200bb", "1:9", /space in the path/],
  ["DELETE a, b?x", "1:10", /space in the path/],
  ["GET a b HTTP/1.1", "1:6", /space in the path/],
  ["GET {{server}}/a", "1:5", /placeholder/],
  ["DELETE a/_doc/{{ id }}", "1:15", /placeholder/],
  ["GET a/_search?q={{$guid}}", "1:17", /placeholder/],
  ["GET http://{{host}}/a", "1:5", /full URL/],
  ['POST a\n{"a": two words, or more}', "2:7", /two words is not a JSON value/],
  ['POST a\n{"a": 10 items}', "2:8", /Missing comma/],
  ['POST a\n{"a": 2026-01-01 10:00:00}', "2:7", /not a JSON number/],
  ['POST a\n{"a": "say "hi" twice"}', "2:12", /Missing comma/],
  ["POST a\n{put your query here}", "2:2", /needs double quotes/],
  ["GET a/%2e%2E/b", "1:5", /\.\. segment/],
  ["GET kbn:./b", "1:5", /\.\. segment/],
  ["GET https://example.com/a", "1:5", /full URL/],
  ["GET localhost:9200/a", "1:5", /full URL/],
  ["DELETE", "1:1", /Missing URL/],
  ["DELETE # a", "1:1", /Missing URL/],
  ['POST {"a": 1}', "1:1", /Missing URL/],
  ['POST a\n{"a": 1 // c\n"b": 2}', "2:7", /Missing comma/],
  ["POST a\n[1, 2, ]", "2:6", /Trailing comma/],
  ["POST a\n[1,, 2]", "2:4", /Unexpected comma/],
  ["POST a\n{'a': 1}", "2:2", /single quotes/],
  ["POST a\n{“a”: 1}", "2:2", /typographic quotes/],
  ["POST a\n{a: 1}", "2:2", /needs double quotes/],
  ['POST a\n{"a": 007}', "2:7", /not a JSON number/],
  ['POST a\n{"a": True}', "2:7", /Write true/],
  ['POST a\n{"a": }', "2:5", /Missing value/],
  ['POST a\n{"a": "\\d"}', "2:8", /Invalid escape/],
  ['POST a\n{"a": "\t"}', "2:8", /must be escaped/],
  ['POST a\n{"a": "x}', "2:7", /Unclosed string/],
  ['POST a\n{"a": """x}', "2:7", /Unclosed string/],
  ['POST a\n{"a": [1}', "2:7", /Unclosed bracket/],
  ["POST a\n/* c\n{}", "2:1", /Unclosed comment/],
  ["POST a\n{}}", "2:3", /already closed/],
  ["POST a\n{},\n{}", "2:3", /no comma between/],
  ['POST a\n\n"query": {}', "3:1", /Stray text/],
  ["POST a\n\nonly drafts\n{}", "3:1", /Stray text/],
  ["POST a\n\nAccept: text/plain", "3:1", /Stray text/],
  ["DELETE a\n/_doc/1", "2:1", /Stray text/],
  ["POST a\n{} GET b", "2:4", /Stray text/],
  [`POST a\n${"[".repeat(100_000)}`, "2:1001", /nested more than 1000/],
])("%j is refused at %s, and its neighbours are not", (broken, place, message) => {
  const { requests, errors } = compile(`${broken}\nPUT after\n{"s": """x"""}`);
  expect(requests.map(({ path }) => path)).toEqual(["/after"]);
  expect(errors.map(({ line, column }) => `${line}:${column}`)).toEqual([place]);
  expect(errors[0].message).toMatch(message);
  expect(paths(`GET before\n${broken}`)).toEqual(["/before"]);
});

test.each([
  "hello\nGET a\nGET b",
  "GET a\n\nsome prose\nGET b",
  "GET a\n{}\n---\nGET b",
  "GET a\n\n// Shards\n/* all */\nsome prose\nGET b",
  "GET a\n\nNote: this one is slow\nGET b",
  "GET a\n\n2. List the shards\nGET b",
  "GET a\n\n<1> A callout\nGET b",
  "GET a\n\nPSOT c\n{}\nGET b",
  "GET a\n\n/* c\nGET b",
])("text that stands apart in %j is an error of its own", (text) => {
  expect(paths(text)).toEqual(["/a", "/b"]);
  expect(compile(text).errors).toHaveLength(1);
});

test("a request line inside a string of a broken request stays text", () => {
  expect(paths('POST a\n{"s": """\nDELETE x\nGET y\n""" "b": 1}')).toEqual([]);
  expect(paths('POST a\n{}} "s": """\nDELETE x\nGET y\n"""')).toEqual([]);
});

test.each([
  ['POST a\n{"a": 1 // c\n"b": 2}', 'POST a\n{"a": 1, // c\n"b": 2}'],
  ["POST a\n[1, ]", "POST a\n[1 ]"],
  [`POST a\n['say "x"']`, 'POST a\n["say \\"x\\""]'],
  ["POST a\n{a: 1}", 'POST a\n{"a": 1}'],
  ['POST a\n["\\d"]', 'POST a\n["\\\\d"]'],
  ['POST a\n{"a": 1\n', 'POST a\n{"a": 1}\n'],
  ["GET http://localhost:9200/a", "GET /a"],
  ["GET {{host}}/a", "GET /a"],
  ["GET a/_doc/{{id}}", "GET a/_doc/${id}"],
  ['POST a\n{"a": two words }', 'POST a\n{"a": "two words" }'],
  ["GTE a", "GET a"],
])("the fix for %j gives %j", (text, fixed) => {
  const [{ fix }] = findDiagnostics(text, parse(text));
  expect(text.slice(0, fix.from) + fix.insert + text.slice(fix.to)).toBe(fixed);
});

test("a duplicate key is only a warning", () => {
  const text = 'POST a\n{"a": {"a": 1}, "a": 2}';
  expect(findDiagnostics(text, parse(text))).toMatchObject([{ severity: "warning", from: 23 }]);
  expect(compile(text).requests[0].body).toBe('{"a":{"a":1},"a":2}\n');
});

test("separate mistakes on one line are each reported", () => {
  expect(compile('POST a\n{a: 1, "b": True}').errors.map(({ column }) => column)).toEqual([2, 13]);
});

test("the warnings about duplicate keys stop at 100 a request", () => {
  const text = `POST a\n{${'"a":1,'.repeat(500)}"a":1}`;
  expect(findDiagnostics(text, parse(text))).toHaveLength(100);
});
