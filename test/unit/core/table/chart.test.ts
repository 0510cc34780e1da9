import * as fc from "fast-check";
import { expect, test } from "vitest";
import { findAggregations, readBucketTable } from "../../../../core/table/buckets.ts";
import { mayHaveChart } from "../../../../core/table/detect.ts";
import {
  chooseTicks,
  formatAxisLabels,
  readPlottedValue,
  readSeries,
  selectVisiblePoints,
} from "../../../../core/table/plot.ts";
import { sortRows } from "../../../../core/table/sort.ts";
import { DistinctNames } from "../../../../core/table/table.ts";
import { selectApi } from "../../../../definitions/api.ts";
import { responseStart, rowsOf } from "../../../support/tables.ts";

const labels = (values) =>
  chooseTicks(values)
    .map(({ label }) => label)
    .join(" ");

test("ticks are round, include zero, and are whole for counts", () => {
  expect(labels([1, 2])).toBe("0 1 2");
  expect(labels([-7, undefined, 12])).toBe("-10 -5 0 5 10 15");
  expect(labels([0.25])).toBe("0 0.05 0.1 0.15 0.2 0.25");
  expect(labels([2_400_000])).toBe("0 500K 1M 1.5M 2M 2.5M");
  expect(labels([undefined])).toBe("0 1");
});

test("ticks are few and finite for any values", async () => {
  const values = fc.array(fc.double({ noNaN: true, noDefaultInfinity: true }));
  await fc.assert(
    fc.property(values, (list) => {
      const ticks = chooseTicks(list).map(({ value }) => value);
      return ticks.length <= 8 && ticks.every(Number.isFinite) && ticks[0]! < ticks.at(-1)!;
    }),
    { seed: 1, numRuns: 300 },
  );
});

test("only finite numbers are plotted", () => {
  expect(["-1.5", "0", "null", '"NaN"', "1e999", undefined].map(readPlottedValue)).toEqual([
    -1.5,
    0,
    undefined,
    undefined,
    undefined,
    undefined,
  ]);
});

test("values that share a pixel keep their extremes and their gaps", () => {
  const values = [1, 9, -3, undefined, undefined, undefined, 4];
  const drawn = (perPixel) => selectVisiblePoints(values, perPixel).map(({ index }) => index);
  expect(drawn(3)).toEqual([1, 2, 3, 6]);
  expect(drawn(0.1)).toEqual([0, 1, 2, 3, 4, 5, 6]);
});

test("timestamps lose only the zeros that all share", () => {
  expect(formatAxisLabels(["2024-01-01T00:00:00.000Z"])).toEqual(["2024-01-01"]);
  expect(formatAxisLabels(["2024-01-01T00:00:00.000+01:00", "2024-01-01T00:30:00.000+01:00"])).toEqual([
    "2024-01-01 00:00",
    "2024-01-01 00:30",
  ]);
});

test("buckets behind many hits are offered when the request asked for aggregations", () => {
  const text = `{"hits":{"hits":[{"_id":"${"x".repeat(70_000)}"}]},"aggregations":{"a":{"buckets":[{"key":1}]}}}`;
  const offered = (body, path = "/_search") =>
    mayHaveChart(
      responseStart({
        text,
        contentType: "application/json",
        request: { path, body, match: selectApi().match({ path }) },
      }),
    );
  expect([offered('{"aggs":{}}'), offered('{"size":9}'), offered("")]).toEqual([true, false, false]);
  expect([offered("{}", "/a/_search/template"), offered("{}", "/template/_search")]).toEqual([true, false]);
  // The body of a recorded request is not known.
  expect(offered(undefined)).toBe(true);
});

test("buckets in a document or in meta are no aggregation", () => {
  const lookalike = '{"a":{"buckets":[{"key":1,"doc_count":1}]}}';
  const text = `{"hits":{"hits":[{"_source":{"aggregations":${lookalike}}}]},"aggregations":{"m":{"meta":${lookalike},"value":1}}}`;
  expect(findAggregations(text)).toEqual([]);
});

const aggregations = (json) => findAggregations(`{"aggregations":${json}}`);
const firstTable = (json) => readBucketTable(aggregations(`{"a":${json}}`)[0]);

test("no two aggregations share a label", () => {
  const inner = '{"buckets":[{"key":1,"doc_count":1}]}';
  const buckets = ["Jan", "Jan (2)", "Jan"].map((key) => `{"key":"${key}","doc_count":1,"t":${inner}}`);
  const found = aggregations(`{"m":{"buckets":[${buckets}]},"m › Jan › t":${inner}}`);
  expect(found.map(({ label }) => label)).toEqual([
    "m",
    "m › Jan › t",
    "m › Jan › t (2)",
    "m › Jan (2) › t",
    "m › Jan (3) › t",
  ]);
});

test("a name that repeats very often is numbered without a search from the start", () => {
  const names = new DistinctNames();
  expect(Array.from({ length: 200_000 }, () => names.take("Jan")).at(-1)).toBe("Jan (200000)");
});

test("metrics that share a name get a column each", () => {
  const table = firstTable('{"buckets":[{"key":"k","doc_count":1,"s.min":{"value":2},"s":{"min":3}}]}');
  expect(rowsOf(table)).toEqual([
    ["a", "doc_count", "s.min", "s.min (2)"],
    ["k", "1", "2", "3"],
  ]);
});

test("formatted keys and values are shown as written, and sorted and plotted by their numbers", () => {
  const bucket = (name, key, value) =>
    `{"key_as_string":"${name}","key":${key},"doc_count":1,"last":{"value":${value},"value_as_string":"5 ${name}"},"sum":{"value":${value},"value_as_string":"$${value.toLocaleString("en")}"}}`;
  const table = firstTable(`{"buckets":[${bucket("Feb", 2, 1.8e12)},${bucket("Jan", 1, 1.4e12)}]}`);
  const [, last, sum] = table.metrics;
  expect(rowsOf(table)[1]).toEqual(["Feb", "1", "5 Feb", "$1,800,000,000,000"]);
  for (const column of [table.keys, last])
    expect(sortRows(table, { column, direction: "ascending" })).toEqual([1, 0]);
  const dates = readSeries(last, 2);
  expect([dates.values, dates.base]).toEqual([[1.8e12, 1.4e12], 1.3e12]);
  expect(dates.ticks.map(({ label }) => label)).toEqual(["", "5 Jan", "5 Feb"]);
  expect(readSeries(sum, 2).base).toBe(0);
});

test.each([
  ['"sum_other_doc_count":0,"doc_count_error_upper_bound":0', /^$/],
  ['"sum_other_doc_count":1200', /^1,200 documents are in other buckets/],
  ['"doc_count_error_upper_bound":7', /too low by up to 7/],
  ['"after_key":{"a":1}', /one page of buckets/],
])("buckets with %s say what they leave out", (members, note) => {
  expect(firstTable(`{${members},"buckets":[{"key":1,"doc_count":1}]}`).note ?? "").toMatch(note);
});
