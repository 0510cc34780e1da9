import { truncateSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { compile, complete, decodeLink, format, lint } from "../../cli/library.ts";
import { isNestedTooDeep } from "../../core/json/tokens.ts";
import { parseWorkspace } from "../../core/sharing/workspace.ts";
import { folderWith, recorderForTest, runText, searchpad } from "../support/command.ts";
import { linkOfRepeats } from "../support/links.ts";
import { startServer } from "../support/server.ts";

const TOO_DEEP = /nested more than 1000 levels/;
const nested = (open: string, close: string, depth = 100_000) =>
  `${open.repeat(depth)}1${close.repeat(depth)}`;
const bodies = {
  arrays: nested("[", "]"),
  objects: nested('{"a":', "}"),
  queries: `{"query":${nested('{"bool":{"must":[', "]}}", 33_333)}}`,
  lines: nested("[\n", "\n]"),
  unclosed: '{"a":'.repeat(100_000),
};

describe.each(Object.entries(bodies))("a body of %s nested 100,000 deep", (_, body) => {
  test.each(["_search", "_msearch"])("is an error to the library in %s", async (path) => {
    const text = `POST ${path}\n${body}\n\nGET next\n`;
    const { requests, errors } = compile(text);
    expect(errors[0]?.message).toMatch(TOO_DEEP);
    expect(requests).toHaveLength(1);
    expect(format(text) === text).toBe(true);
    expect((await lint(text))[0]?.message).toMatch(TOO_DEEP);
    expect((await complete(text, Math.floor(text.length / 2))).options).toEqual([]);
  });
});

test("a variable cannot bring in a value nested 100,000 deep", () => {
  const { requests, errors } = compile('POST a\n{"a":"${deep}"}', { deep: bodies.arrays });
  expect(requests.length).toBe(0);
  expect(errors[0]?.message).toMatch(TOO_DEEP);
});

test("a variable cannot be repeated into gigabytes", () => {
  const { requests, errors } = compile(`POST a\n["${"${a}".repeat(100_000)}"]`, { a: "x".repeat(500_000) });
  expect(requests.length).toBe(0);
  expect(errors).toMatchObject([{ message: expect.stringContaining("more than 100,000,000 characters") }]);
});

test("the commands refuse it in a short message, and send nothing", async () => {
  const input = `POST a/_search\n${bodies.objects}\n`;
  const recorder = await recorderForTest();
  const results = [
    await runText(recorder.url, input),
    await searchpad(["lint", "-"], { input }),
    await searchpad(["fmt", "--check", "-"], { input }),
  ];
  for (const { code, stdout, stderr } of results) {
    expect(code).toBeGreaterThan(0);
    expect((stdout + stderr).length).toBeLessThan(2000);
    expect(stdout + stderr).toMatch(TOO_DEEP);
  }
  expect(recorder.paths()).toEqual([]);
});

test.each([999, 100_000])("run reports an error whose causes nest %i deep", async (depth) => {
  const error = `${'{"caused_by":'.repeat(depth - 1)}{}${"}".repeat(depth - 1)}`;
  const recorder = await recorderForTest((_, response) => {
    response.writeHead(400, { "content-type": "application/json" }).end(`{"error":${error}}`);
  });
  const { stdout, stderr } = await runText(recorder.url, "GET a");
  expect(stderr).toContain("400");
  expect(stderr).not.toContain("call stack");
  expect(stdout.split("caused_by").length).toBe(depth);
});

test("a share and a workspace nested 100,000 deep are refused", async () => {
  const workspace = `{"format":"searchpad-workspace","version":1,"tabs":[],"setAside":${bodies.arrays}}`;
  expect(() => parseWorkspace(workspace)).toThrow(TOO_DEEP);
  const server = await startServer();
  const init = {
    method: "POST",
    headers: { "kbn-xsrf": "true" },
    body: `{"text":"a","variables":${bodies.objects}}`,
  };
  const answer = await fetch(`${server.url}/api/shares`, init)
    .then(async (response) => ({ status: response.status, ...(await response.json()).error }))
    .finally(server.close);
  expect(answer).toMatchObject({ status: 400, message: expect.stringMatching(TOO_DEEP) });
});

test("1,000 levels are allowed, and brackets in a string are no levels", () => {
  expect(isNestedTooDeep(nested("[", "]", 1000))).toBe(false);
  expect(isNestedTooDeep(nested("[", "]", 1001))).toBe(true);
  expect(isNestedTooDeep(JSON.stringify(["\\", `"${bodies.arrays}`]))).toBe(false);
});

test("a link of 50 million characters is refused", () => {
  expect(() => decodeLink(linkOfRepeats(10_000))).toThrow("at most 4,000,000 characters");
});

test("a file over 512 MB is refused by its size", async () => {
  const file = join(folderWith({ "large.console": "" }), "large.console");
  truncateSync(file, 512 * 1024 * 1024 + 1);
  expect((await searchpad(["lint", file])).stderr).toContain("larger than 512 MB");
});
