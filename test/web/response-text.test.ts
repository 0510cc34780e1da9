import { Text } from "@codemirror/state";
import { expect, test } from "vitest";
import { fill, withPlainLineEnds } from "../../web/response/text/filling.ts";
import { findMatches, patternOf } from "../../web/response/text/matches.ts";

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
  const pattern = patternOf({ matchCase: false, regex: false, wholeWord: false, ...query });
  expect((await findMatches(doc, pattern)).count).toBe(count);
});
