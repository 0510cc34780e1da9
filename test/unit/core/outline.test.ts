import { expect, test } from "vitest";
import { filterOutline, readOutline } from "../../../core/assist/outline.ts";
import { parse } from "../../../core/language/parser.ts";

const TEXT = `# A heading

# Count the
// books
get books/_count # beside
/* Make
 * an index */
PUT films
{}
GET
`;

const entries = readOutline(TEXT, parse(TEXT));

test("each request has its line, method, URL and the run of comments above it", () => {
  expect(entries).toEqual([
    { from: TEXT.indexOf("get"), line: 5, method: "GET", url: "books/_count", comment: "Count the books" },
    { from: TEXT.indexOf("PUT"), line: 8, method: "PUT", url: "films", comment: "Make an index" },
    { from: TEXT.indexOf("GET"), line: 10, method: "GET", url: "", comment: "" },
  ]);
});

test("a filter keeps the entries that hold all its words, in any order and case", () => {
  const lines = (filter) => filterOutline(entries, filter).map(({ line }) => line);
  expect([lines(""), lines("INDEX put"), lines("get"), lines("get films")]).toEqual([
    [5, 8, 10],
    [8],
    [5, 10],
    [],
  ]);
});
