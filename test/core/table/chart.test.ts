import * as fc from "fast-check";
import { expect, test } from "vitest";
import { findAggregations } from "../../../core/table/buckets.ts";
import { mayHaveChart } from "../../../core/table/detect.ts";
import { axisLabels, plottedValue, ticksFor, visiblePoints } from "../../../core/table/plot.ts";
import { responseStart } from "../../support/tables.ts";

const labels = (values) =>
  ticksFor(values)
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
      const ticks = ticksFor(list).map(({ value }) => value);
      return ticks.length <= 8 && ticks.every(Number.isFinite) && ticks[0]! < ticks.at(-1)!;
    }),
    { seed: 1, numRuns: 300 },
  );
});

test("only finite numbers are plotted", () => {
  expect(["-1.5", "0", "null", '"NaN"', "1e999", undefined].map(plottedValue)).toEqual([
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
  const drawn = (perPixel) => visiblePoints(values, perPixel).map(({ index }) => index);
  expect(drawn(3)).toEqual([1, 2, 3, 6]);
  expect(drawn(0.1)).toEqual([0, 1, 2, 3, 4, 5, 6]);
});

test("timestamps lose only the zeros that all share", () => {
  expect(axisLabels(["2024-01-01T00:00:00.000Z"])).toEqual(["2024-01-01"]);
  expect(axisLabels(["2024-01-01T00:00:00.000+01:00", "2024-01-01T00:30:00.000+01:00"])).toEqual([
    "2024-01-01 00:00",
    "2024-01-01 00:30",
  ]);
});

test("buckets behind many hits are offered when the request asked for aggregations", () => {
  const text = `{"hits":{"hits":[{"_id":"${"x".repeat(70_000)}"}]},"aggregations":{"a":{"buckets":[{"key":1}]}}}`;
  const offered = (body) =>
    mayHaveChart(
      responseStart({ text, contentType: "application/json", request: { path: "/_search", body } }),
    );
  expect([offered('{"aggs":{}}'), offered('{"size":9}'), offered(undefined)]).toEqual([true, false, false]);
});

test("buckets in a document or in meta are no aggregation", () => {
  const lookalike = '{"a":{"buckets":[{"key":1,"doc_count":1}]}}';
  const text = `{"hits":{"hits":[{"_source":{"aggregations":${lookalike}}}]},"aggregations":{"m":{"meta":${lookalike},"value":1}}}`;
  expect(findAggregations(text)).toEqual([]);
});
