import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { type BulkText, manySmallRequests, oneHugeRequest } from "../bulk-text.ts";
import type { Sample } from "../compile-once.ts";
import { figure, median, type Result, type Row } from "../row.ts";

// The built library's `compile` on log entries, as one huge bulk request and as many small ones, beside
// `JSON.parse` on each line of the same text with its results thrown away. Each sample is the first call in a fresh
// process, so the smallest size includes warming up. The sides take turns. Memory is the process's peak, with Node
// and the text in it. The bodies are checked by hash. "Linear" compares the cost of a megabyte at 100 MB and at 10 MB.

const SIZES = [
  { megabytes: 1, rounds: 9 },
  { megabytes: 10, rounds: 5 },
  { megabytes: 100, rounds: 3 },
];
const SHAPES = { "one bulk request": oneHugeRequest, "small bulk requests": manySmallRequests };
const MOST_RATIO = 5;
/** Quadratic work would give 10. */
const MOST_GROWTH = 1.5;

type Cost = Pick<Sample, "milliseconds" | "megabytes">;

function sample(side: "compile" | "parse", file: string): Sample {
  const script = join(import.meta.dirname, "..", "compile-once.ts");
  return JSON.parse(execFileSync(process.execPath, [script, side, file], { encoding: "utf8" }));
}

function medianCost(samples: Cost[]): Cost {
  return {
    milliseconds: median(samples.map(({ milliseconds }) => milliseconds)),
    megabytes: median(samples.map(({ megabytes }) => megabytes)),
  };
}

function compare(bulk: BulkText, file: string, rounds: number): { ours: Cost; beside: Cost } {
  writeFileSync(file, bulk.text);
  const hash = createHash("sha256").update(bulk.wire).digest("hex");
  const documents = bulk.wire.split("\n").length - 1;
  const pairs = Array.from({ length: rounds }, () => {
    const [ours, beside] = [sample("compile", file), sample("parse", file)];
    assert.deepEqual([ours.count, ours.hash, beside.count], [bulk.requests, hash, documents]);
    return { ours, beside };
  });
  return {
    ours: medianCost(pairs.map(({ ours }) => ours)),
    beside: medianCost(pairs.map(({ beside }) => beside)),
  };
}

function resultOf(work: string, ours: Cost, peer: string, beside: Cost, most: number): Result {
  const show = (cost: Cost): string => `${figure(cost.milliseconds, "ms")}, ${figure(cost.megabytes, "MB")}`;
  const time = ours.milliseconds / beside.milliseconds;
  const memory = ours.megabytes / beside.megabytes;
  return {
    work,
    ours: show(ours),
    beside: `${peer}: ${show(beside)}`,
    ratio: `${figure(time)} in time, ${figure(memory)} in memory`,
    target: `at most ${most}`,
    isMet: Math.max(time, memory) <= most,
  };
}

function measureShape(shape: string, write: (megabytes: number) => BulkText, file: string): Result[] {
  const results: Result[] = [];
  const perMegabyte: Cost[] = [];
  for (const { megabytes, rounds } of SIZES) {
    const { ours, beside } = compare(write(megabytes), file, rounds);
    results.push(
      resultOf(`\`compile\`, ${megabytes} MB, ${shape}`, ours, "`JSON.parse`", beside, MOST_RATIO),
    );
    perMegabyte.push({ milliseconds: ours.milliseconds / megabytes, megabytes: ours.megabytes / megabytes });
  }
  const [middle, largest] = perMegabyte.slice(-2);
  assert(middle && largest);
  const work = `\`compile\` is linear: each MB of 100, ${shape}`;
  return [...results, resultOf(work, largest, "each MB of 10", middle, MOST_GROWTH)];
}

export const measure: Row = async () => {
  const folder = mkdtempSync(join(tmpdir(), "searchpad-bench-"));
  try {
    const file = join(folder, "bulk.console");
    return Object.entries(SHAPES).flatMap(([shape, write]) => measureShape(shape, write, file));
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
};
