import { DocInput } from "@codemirror/language";
import { Text } from "@codemirror/state";
import { TreeFragment } from "@lezer/common";
import { expect, test } from "vitest";
import { parse } from "../../../core/language/parser.ts";
import { consoleLanguage, containsMark } from "../../../web/editor/language.ts";

const REQUESTS = 'GET a\n{"size": 1}\n\n'.repeat(3000);

test("a mark is found from every place up to its own, also after an edit", () => {
  const text = Text.of(REQUESTS.split("\n"));
  expect(containsMark(text, "*/", -1)).toBe(false);
  for (let at = 0; at <= text.length; at += 997) {
    const edited = text.replace(at, at, Text.of(["*/"]));
    expect([0, at, at + 1].map((from) => containsMark(edited, "*/", from))).toEqual([true, true, false]);
    expect(containsMark(edited, '"""', 0)).toBe(false);
  }
});

test.each([
  ['"""', '"""}'],
  ["/*", "*/1}"],
])("an unclosed %s has little of the file read, and is closed by an edit at the far end", (open, close) => {
  const { parser } = consoleLanguage().language;
  const text = `GET a\n{"a": ${open}\n\n${REQUESTS}`;
  const input = new DocInput(Text.of(text.split("\n")));
  const lengths: number[] = [];
  const read = input.read.bind(input);
  input.read = (from, to) => {
    lengths.push(to - from);
    return read(from, to);
  };
  const before = parser.parse(input);
  expect(Math.max(...lengths)).toBeLessThan(text.length / 4);
  expect(String(before)).toBe(String(parse(text)));

  const end = text.length;
  const change = { fromA: end, toA: end, fromB: end, toB: end + close.length };
  const fragments = TreeFragment.applyChanges(TreeFragment.addTree(before), [change]);
  const after = parser.parse(new DocInput(Text.of((text + close).split("\n"))), fragments);
  expect(after.topNode.getChildren("Request")).toHaveLength(1);
});
