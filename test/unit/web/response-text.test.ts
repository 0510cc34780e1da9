import { Text } from "@codemirror/state";
import { expect, test } from "vitest";
import { readBody } from "../../../web/api/body.ts";
import { decodeBody } from "../../../web/api/body-text.ts";
import { fill, layOut, withPlainLineEnds } from "../../../web/response/text/layout.ts";
import { compileQuery, findMatches } from "../../../web/response/text/matches.ts";

async function* streamOf(pieces: Iterable<string>) {
  yield* pieces;
}

test("a line end cut in two is still one line end", async () => {
  let doc = Text.empty;
  await fill(withPlainLineEnds(streamOf(["a\r", "\nb\rc\r"])), (text) => {
    doc = doc.append(text);
  });
  expect(doc.toJSON()).toEqual(["a", "b\rc\r"]);
});

test("filling stops at what a page can hold", async () => {
  const pieces = streamOf(Array(400).fill("x".repeat(1_000_000)));
  let length = 0;
  const isWhole = await fill(pieces, (text) => {
    length += text.length;
  });
  expect([isWhole, length]).toEqual([false, 301_000_000]);
});

test.each([
  [{ text: "AB.C" }, 100_000],
  [{ text: "AB.C", matchCase: true }, 0],
  [{ text: "b.c", wholeWord: true }, 0],
  [{ text: "é", wholeWord: true }, 50_000],
  [{ text: "^ab", regex: true }, 50_000],
  [{ text: "z*", regex: true }, 0],
])("%j is found once in each place, across windows", async (query, count) => {
  const doc = Text.of(Array(50_000).fill("ab.c é ab.c😀"));
  const pattern = compileQuery({ matchCase: false, regex: false, wholeWord: false, ...query });
  expect((await findMatches(doc, pattern)).count).toBe(count);
});

test.each([
  [String.raw`\"id\"\: \"a\-\d{2}`, '"id": "a-12'],
  ['{"id"', '{"id"'],
  [String.raw`\p{Lu}\u{1F600}{1,}"}`, 'É😀"}'],
  [String.raw`\\n[\-\_]`, String.raw`\n_`],
])("the regex %s reads stray escapes and braces as characters", (text, found) => {
  const pattern = compileQuery({ text, matchCase: true, regex: true, wholeWord: false });
  expect(String.raw`{"id": "a-12\n_É😀"}`.match(pattern)).toEqual([found]);
});

test.each([
  ["a pair of surrogates across a step", `${"a".repeat(16_383)}${"😀".repeat(30_000)}`],
  ["a character across the end of the head", `a${"é".repeat(50_000)}`],
  ["a replacement character of its own", `\ufffd${"b".repeat(70_000)}`],
])("a body with %s is decoded exactly once", async (_name, text) => {
  const response = { ...(await readBody(new Response(`\ufeff${text}`))), contentType: "text/plain" };
  let decoded = "";
  for await (const piece of decodeBody(response, { isLenient: false })) decoded += piece;
  expect(decoded === text).toBe(true);
});

test.each([
  ["-hits", '{"took":1.0}'],
  ["hits.hits._i*", '{"hits":{"hits":[{"_id":"a"},{"_id":"b"}]}}'],
  ['$.hits.hits[1]._source["geo.city"]', '{"hits":{"hits":[{"_source":{"geo.city":"Oslo"}}]}}'],
  [".hits.hits[], -**._source", '{"hits":{"hits":[{"_id":"a"},{"_id":"b"}]}}'],
])("the filter %s shows %s", async (filter, shown) => {
  const hits =
    '{"took":1.0,"hits":{"hits":[{"_id":"a","_source":{"n":1}},{"_id":"b","_source":{"geo.city":"Oslo"}}]}}';
  const response = { ...(await readBody(new Response(hits))), contentType: "application/json" };
  let text = "";
  for await (const piece of layOut(response, { style: "triple-quoted", filter, isLenient: false }).pieces)
    text += piece;
  expect(text.replace(/\s/g, "")).toBe(shown);
});
