import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { parse } from "../../../../core/language/parser.ts";
import { findRequest, listRequests } from "../../../../core/language/requests.ts";

const cases = readFileSync(new URL("fixtures/trees.txt", import.meta.url), "utf8")
  .split(/^# /m)
  .slice(1)
  .map((entry) => /^(.*)\n\n([\s\S]*)\n==>\n(.*)/.exec(entry)!.slice(1));

test.each(cases)("%s", (_name, text, tree) => {
  expect(parse(text).toString()).toBe(tree);
});

test("a position finds the request that it touches", () => {
  const tree = parse("GET a\n\nGET b\n{}\n\nGET c");
  expect([0, 5, 6, 7, 15, 16, 22].map((position) => findRequest(tree, position)?.from)).toEqual([
    0,
    0,
    undefined,
    7,
    7,
    undefined,
    17,
  ]);
  expect(listRequests(tree, 3, 8).map((request) => request.from)).toEqual([0, 7]);
});
