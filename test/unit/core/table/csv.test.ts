import { expect, test } from "vitest";
import { toCsv } from "../../../../core/table/csv.ts";

test.each([
  ["=1+1", "'=1+1"],
  ["+1", "'+1"],
  ["@SUM(A1)", "'@SUM(A1)"],
  ["@timestamp", "'@timestamp"],
  ["-Xk3pYsB", "'-Xk3pYsB"],
  ["-1+1", "'-1+1"],
  ["-1\n=2", '"\'-1\n=2"'],
  ["  =1", "'  =1"],
  ["\u0000=1", "'\u0000=1"],
  ["\t1", '"\'\t1"'],
  ["\r1", '"\'\r1"'],
  ["＝1", "'＝1"],
  ['=A("b",1)', '"\'=A(""b"",1)"'],
  ["-12", "-12"],
  ["-1.50E-7", "-1.50E-7"],
  ["a=b", "a=b"],
  ["a;b", '"a;b"'],
  ["é 😀", "é 😀"],
  ["", '""'],
])("%j is written as %j in a header and in a cell", (text, field) => {
  const table = { columns: [{ name: text, cells: [JSON.stringify(text)] }], rowCount: 1 };
  expect(toCsv(table, [0], "safe")).toEqual({
    text: `\uFEFF${field}\r\n${field}\r\n`,
    changedCells: field.includes("'") ? 2 : 0,
  });
  const exact = field.replace("'", "");
  expect(toCsv(table, [0], "exact")).toEqual({ text: `${exact}\r\n${exact}\r\n`, changedCells: 0 });
});

test("numbers keep their digits, nulls are empty and rows come in the given order", () => {
  const columns = [
    { name: "a", cells: ["9007199254740993", "-1.0", '"null"'] },
    { name: "b", cells: ["null", '[1.0, "x"]'] },
  ];
  expect(toCsv({ columns, rowCount: 3 }, [2, 1, 0], "safe").text).toBe(
    '\uFEFFa,b\r\nnull,\r\n-1.0,"[1.0,""x""]"\r\n9007199254740993,\r\n',
  );
});
