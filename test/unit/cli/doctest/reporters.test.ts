import { join } from "node:path";
import { stripVTControlCharacters } from "node:util";
import { expect, onTestFinished, test, vi } from "vitest";
import { github, json, junit } from "../../../../cli/reporters/formats.ts";
import type { TestResult } from "../../../../cli/reporters/reporter.ts";
import { text } from "../../../../cli/reporters/text.ts";

const file = 'a&b, "c".md';
const message = "GET /<x>\t100%\n::warning::]]>\x1b[2J";
const results: TestResult[] = [
  { file, line: 1, status: "passed", milliseconds: 1500 },
  { file, line: 5, failedLine: 9, status: "failed", message, milliseconds: 20 },
  { file, line: 14, status: "skipped", message: "a < b", milliseconds: 0 },
];
const report = { file, results, errors: [], warnings: [], unconverted: [] };
const run = { files: [report], isListing: false, milliseconds: 1520, clusterMilliseconds: 1400 };

test("text points at the snippet that failed, and passes no control character on", () => {
  expect(stripVTControlCharacters(text.file?.(report, false) + text.end(run))).toBe(
    `${file}: 1 passed, 1 failed, 1 skipped\n\n` +
      `${file}:9: failed (in the test at line 5)\n  GET /<x>\t100%\n  ::warning::]]>\ufffd[2J\n\n` +
      "1 passed, 1 failed, 1 skipped in 1 page. 1.52 s in all, 1.40 s in the cluster.\n",
  );
});

test("JSON gives the test's line, and the snippet's in the message", () => {
  expect(JSON.parse(json.end(run))).toEqual({
    tests: [
      { file, line: 1, status: "passed" },
      { file, line: 5, status: "failed", message: `${file}:9: ${message}` },
      { file, line: 14, status: "skipped", message: "a < b" },
    ],
  });
});

test("JUnit escapes markup, and replaces what XML cannot hold", () => {
  const name = "a&amp;b, &quot;c&quot;.md";
  const totals = 'tests="3" failures="1" errors="0" skipped="1" time="1.520"';
  const start = (line: number, time: string) =>
    `    <testcase name="${name}:${line}" classname="${name}" file="${name}" line="${line}" time="${time}"`;
  expect(junit.end(run).split("\n")).toEqual([
    '<?xml version="1.0" encoding="UTF-8"?>',
    `<testsuites name="searchpad" ${totals}>`,
    `  <testsuite name="${name}" ${totals}>`,
    `${start(1, "1.500")}/>`,
    `${start(5, "0.020")}>`,
    `      <failure message="${name}:9: GET /&lt;x&gt;&#9;100%">a&amp;b, "c".md:9: GET /&lt;x&gt;\t100%`,
    "::warning::]]&gt;\ufffd[2J</failure>",
    "    </testcase>",
    `${start(14, "0.000")}>`,
    '      <skipped message="a &lt; b"/>',
    "    </testcase>",
    "  </testsuite>",
    "</testsuites>",
    "",
  ]);
});

test("GitHub gets one line for a failure, with the path from the repository's root", () => {
  vi.stubEnv("GITHUB_WORKSPACE", join(process.cwd(), "repository"));
  onTestFinished(() => void vi.unstubAllEnvs());
  const nested = { ...report, file: join("repository", "docs", file) };
  expect(github.file?.(nested, false)).toBe(
    '::error file=docs/a&b%2C "c".md,line=9,title=Snippet test::' +
      `docs/${file}:9: GET /<x>\t100%25%0A::warning::]]>\ufffd[2J\n`,
  );
});
