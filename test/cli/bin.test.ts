import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import manifest from "../../package.json" with { type: "json" };
import { bin, folderWith, recorderForTest, searchpad, startSearchpad } from "../support/command.ts";

test.each([
  [["--help"], 0],
  [["run", "--help"], 0],
  [[], 2],
  [["rnu"], 2],
  [["serve", "--port", "70000"], 2],
])("searchpad %j exits with %i", async (parameters, code) => {
  expect((await searchpad(parameters)).code).toBe(code);
});

test("each command's help has an example of it", async () => {
  const commands = (await searchpad(["--help"])).stdout.match(/(?<=^ {2})\w+(?= \[options\])/gm);
  expect(commands).toContain("serve");
  for (const command of commands) {
    expect((await searchpad([command, "--help"])).stdout).toContain(`Examples:\n  searchpad ${command}`);
  }
});

test("--version", async () => {
  expect((await searchpad(["--version"])).stdout).toBe(`${manifest.version}\n`);
});

describe("on a Node that is too old", () => {
  const asOldNode = [
    "--import",
    'data:text/javascript,Object.defineProperty(process.versions,"node",{value:"20.1.0"})',
  ];
  const entry = [...asOldNode, bin];

  test("input, output and the exit code pass through", async () => {
    const { url } = await recorderForTest((_, response) => response.writeHead(500).end("{}"));
    const result = await searchpad(["run", "-", "--es", url], { entry, input: "GET a" });
    expect(result).toMatchObject({ code: 1, stdout: "{}" });
  });

  test.each(["SIGINT", "SIGTERM", "SIGKILL"] as const)("%s ends the pinned Node too", async (signal) => {
    let isHungUp = false;
    const { url, paths } = await recorderForTest((_, response) => {
      response.on("close", () => {
        isHungUp = true;
      });
    });
    const { child, finished } = startSearchpad(["run", "-", "--es", url], { entry, input: "GET a" });
    await expect.poll(paths).toEqual(["/a"]);
    child.kill(signal);
    expect((await finished).signal).toBe(signal);
    await expect.poll(() => isHungUp).toBe(true);
  });

  test.each([["--version"], ["--help"], ["run", "-h"], ["help", "run"]])(
    "%s needs no second Node",
    async (...parameters) => {
      const copy = folderWith({
        "cli/bin.mjs": readFileSync(bin),
        "dist/cli/main.js": 'console.log("here")',
      });
      const result = await searchpad(parameters, { entry: [...asOldNode, join(copy, "cli/bin.mjs")] });
      expect(result).toMatchObject({ code: 0, stdout: "here\n" });
    },
  );

  test("without the pinned Node, it says what to do", async () => {
    const copy = folderWith({ "cli/bin.mjs": readFileSync(bin), "dist/cli/main.js": "" });
    const result = await searchpad([], {
      entry: [...asOldNode, join(copy, "cli/bin.mjs")],
      env: { NODE_PATH: "" },
    });
    expect(result).toMatchObject({
      code: 2,
      stderr: expect.stringMatching(/Node 20\.1\.0.*--ignore-scripts/),
    });
  });
});
