import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { folderWith, recorderForTest, searchpad } from "../../support/command.ts";
import { entriesIn, requestFence } from "../../support/snippet-pages.ts";

const PAGE = requestFence("GET /");
const MIXED = `${PAGE}\`\`\`js\n{}\n\`\`\`\n\n${requestFence("GET /", "TEST[skip:needs a licence]")}`;
const MISUSED = requestFence("GET /", "TEST[continued]");

const run = (files: Record<string, string | Buffer>, ...parameters: string[]) =>
  searchpad(["test", ...parameters], { cwd: folderWith(files) });

test("walks folders in order of name, and takes each page once", async () => {
  const cwd = folderWith({
    "docs/b.md": PAGE,
    "docs/a/z.MDX": PAGE,
    "docs/c.adoc": "[source,console]\n----\nGET /\n----\n",
    "docs/d.console": "GET /",
    "docs/notes.txt": PAGE,
    "docs/.drafts/a.md": PAGE,
    "docs/node_modules/a.md": PAGE,
  });
  symlinkSync(join(cwd, "docs"), join(cwd, "docs/loop"));
  const { stdout } = await searchpad(["test", "docs", "./docs/b.md", "--list", "--reporter", "json"], {
    cwd,
  });
  expect(entriesIn(stdout)).toEqual([
    "docs/a/z.MDX:1 ready",
    "docs/b.md:1 ready",
    "docs/c.adoc:2 ready",
    "docs/d.console:1 ready",
  ]);
});

test("--list sends nothing, and shows unconverted snippets in place", async () => {
  const cluster = await recorderForTest();
  const { code, stdout } = await run({ "a.md": MIXED }, "a.md", "--list", "--es", cluster.url, "--wipe");
  expect(stdout).toBe(
    "a.md:1: ready\na.md:5: unconverted\na.md:9: skipped: needs a licence\n" +
      "1 ready, 0 failed, 1 skipped, 1 unconverted in 1 page.\n",
  );
  expect([code, cluster.paths()]).toEqual([0, []]);
});

test("--list as JSON keeps unconverted snippets out of the tests", async () => {
  const { stdout } = await run({ "a.md": MIXED }, "a.md", "--list", "--reporter", "json");
  expect(JSON.parse(stdout)).toEqual({
    tests: [
      { file: "a.md", line: 1, status: "ready" },
      { file: "a.md", line: 9, status: "skipped", message: "needs a licence" },
    ],
    unconverted: [{ file: "a.md", line: 5 }],
  });
});

test("a broken page is one failure, and the others go on", async () => {
  const files = { "a.md": MISUSED + requestFence("GET /", "TESTSETUP"), "b.md": Buffer.from([0, 0, 0, 0]) };
  const { code, stdout } = await run({ ...files, "c.md": PAGE }, ".", "--list", "--reporter", "json");
  const { tests } = JSON.parse(stdout);
  expect(tests.map(({ file, status }) => `${file} ${status}`)).toEqual([
    "a.md failed",
    "b.md failed",
    "c.md ready",
  ]);
  expect(tests[0].message).toMatch(/^a\.md:\d+: .*continued.*\na\.md:\d+: .*TESTSETUP/);
  expect(tests[1].message).toContain("not a text file");
  expect(code).toBe(1);
});

test.each([
  ["Only prose.\n", 0, "No tests found in 1 page."],
  [requestFence("GET /", "TEST[skip:later]"), 0, "0 passed, 0 failed, 1 skipped"],
  [MISUSED, 1, "0 passed, 1 failed"],
])("starts no sandbox when nothing would run: %j", async (page, exitCode, summary) => {
  const { code, stdout, stderr } = await run({ "a.md": page }, "a.md");
  expect(stdout).toContain(summary);
  expect([code, stderr]).toEqual([exitCode, ""]);
});

test.each([
  [["missing.md"], "Cannot read missing.md. There is no such file."],
  [["other/notes.txt"], "Cannot tell the format of other/notes.txt"],
  [["other"], "No tests found: no file in other ends in"],
  [["a.md", "--attribute", "name"], "NAME=VALUE"],
  [["a.md", "--setups", "missing.yml"], "missing.yml"],
  [["a.md", "--reporter", "tap"], "text, json, junit, github"],
  [["a.md", "--es", ""], "--es"],
  [["a.md", "--es", "a", "--es", "b"], "Give --es once."],
])("refuses %j", async (parameters, message) => {
  const { code, stdout, stderr } = await run({ "a.md": PAGE, "other/notes.txt": PAGE }, ...parameters);
  expect(stderr).toContain(message);
  expect([code, stdout]).toEqual([2, ""]);
});

test("exits with 3 when the cluster hangs up", async () => {
  const cluster = await recorderForTest((_, response) => response.destroy());
  const { code, stderr } = await run({ "a.md": PAGE }, "a.md", "--es", cluster.url);
  expect(stderr).toContain(cluster.url);
  expect(code).toBe(3);
});
