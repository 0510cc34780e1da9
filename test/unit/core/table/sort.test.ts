import { expect, test } from "vitest";
import { cycleSortChoice, findSorting, sortRows } from "../../../../core/table/sort.ts";

function sorted(cells, direction) {
  const column = { name: "a", cells };
  return sortRows({ columns: [column], rowCount: cells.length }, { column, direction }).map(
    (row) => cells[row],
  );
}

const strings = (words) => words.split(" ").map((word) => `"${word}"`);

test.each([
  [
    "-9007199254740993",
    "-9007199254740992",
    "-1.5",
    "0",
    "1e-400",
    "2",
    "1.0E1",
    "9007199254740992",
    "9007199254740993",
    "1e400",
    "2e400",
  ],
  ["0.1", "0.10000000000000000001", "0.25", "0.5"],
  strings("-10 -2 9 9007199254740992 9007199254740993"),
  strings("0 208b 1000b 1kb 1.2kb 900kb 1.1mb 3gb 1tb"),
  strings("-1 0s 900nanos 12micros 999ms 1.5s 59s 1.2m 2h 1d"),
  strings("9.5% 9.75% 100.0%"),
  strings(
    "2024-01-01T09:00:00+09:00 2024-01-01T01:00:00.0000001Z 2024-01-01T01:00:00.0000002Z 2024-01-01T01:00:00.25Z 2024-01-01T01:00:00.5Z",
  ),
  strings("1d 2s apple Éclair log-2 log-10 Zebra"),
  ["-1", "3", '"a"', "true"],
])("%s … %s sorts both ways", (...cells) => {
  expect(sorted(cells.toReversed(), "ascending")).toEqual(cells);
  expect(sorted(cells, "descending")).toEqual(cells.toReversed());
});

test("blanks come last and equal values keep their order, in both directions", () => {
  const cells = ["null", "1.0", undefined, "2", '"-"', "1"];
  expect(sorted(cells, "ascending")).toEqual(["1.0", "1", "2", "null", undefined, '"-"']);
  expect(sorted(cells, "descending")).toEqual(["2", "1.0", "1", "null", undefined, '"-"']);
});

test("a choice finds its column in a later table, also among columns that share a name", () => {
  const table = (...names) => ({ columns: names.map((name) => ({ name, cells: [] })), rowCount: 0 });
  const [first, later] = [table("a", "a"), table("b", "a", "a")];
  const choice = cycleSortChoice(first, undefined, first.columns[1]);
  expect(findSorting(later, choice)?.column).toBe(later.columns[2]);
  expect(findSorting(table("a", "b"), choice)).toBeUndefined();
});
