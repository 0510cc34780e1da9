import { expect, test } from "vitest";
import { folderWith, searchpad } from "../support/command.ts";

test("points at each problem, and fails", async () => {
  const cwd = folderWith({ "a.console": 'GET _search\n{"sise": 1}\n', "b.console": "GET a b\n" });
  const { code, stdout, stderr } = await searchpad(["lint", "a.console", "b.console"], { cwd });
  expect(stdout).toContain(
    'a.console:2:2: warning: Unknown key "sise". Did you mean "size"?\n  2 | {"sise": 1}\n    |  ^\n',
  );
  expect(stdout).toContain("b.console:1:6: error: ");
  expect(stderr).toBe("1 error and 1 warning.\n");
  expect(code).toBe(1);
});

test("says nothing of a good file, whatever its variables will be", async () => {
  const input = 'GET ${index}/_search\n{"size": ${size}}';
  expect(await searchpad(["lint", "-"], { input })).toMatchObject({ code: 0, stdout: "", stderr: "" });
});

test("--opensearch accepts names that Elasticsearch lacks", async () => {
  const input = "GET _search?search_pipeline=a";
  expect((await searchpad(["lint", "-"], { input })).code).toBe(1);
  expect((await searchpad(["lint", "--opensearch", "-"], { input })).code).toBe(0);
});

test("a missing file is wrong usage", async () => {
  const { code, stderr } = await searchpad(["lint", "none.console"], { cwd: folderWith() });
  expect([code, stderr]).toEqual([2, "searchpad: Cannot read none.console. There is no such file.\n"]);
});
