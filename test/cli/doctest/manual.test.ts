import { globSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { describeWithJava } from "../../support/cluster.ts";
import { searchpad } from "../../support/command.ts";

const cwd = join(import.meta.dirname, "../../..");
const PATHS = ["README.md", "docs", "web/tour.console"];

describeWithJava("the manual and the tour", () => {
  test("pass their own snippet tests", { timeout: 300_000 }, async () => {
    const { code, stdout, stderr } = await searchpad(["test", ...PATHS, "--reporter", "json"], { cwd });
    const { tests } = JSON.parse(stdout);
    expect(tests.filter(({ status }) => status === "failed")).toEqual([]);
    expect(stderr).not.toMatch(/:\d+: warning:/);
    expect(code).toBe(0);
    const passed = tests.filter(({ status }) => status === "passed").map(({ file }) => file);
    expect(passed).toEqual(expect.arrayContaining(["web/tour.console", join("docs", "runnable-docs.md")]));
  });
});

test("the manual has no request in a fence that tests do not see", () => {
  for (const page of ["README.md", ...globSync("docs/*.md", { cwd })]) {
    const fences = readFileSync(join(cwd, page), "utf8").matchAll(/^ *```(\S*)\n(.*?)^ *```$/gms);
    const unseen = [...fences].filter(
      ([, language, text]) => language !== "console" && /^\s*(GET|POST|PUT|DELETE|HEAD) /.test(text ?? ""),
    );
    expect(unseen.map(([fence]) => `${page}: ${fence}`)).toEqual([]);
  }
});
