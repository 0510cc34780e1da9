import { readdirSync, readFileSync, watch } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { openClient } from "../../cli/cluster.ts";
import { readPage } from "../../cli/doctest/pages/read-page.ts";
import { replaceTriples } from "../../cli/doctest/run/docs-request.ts";
import { runTest } from "../../cli/doctest/run/run-test.ts";
import { Session } from "../../cli/doctest/run/session.ts";
import { readSetups } from "../../cli/doctest/steps/setups.ts";
import { withoutCredentials } from "../../cli/failure.ts";
import { format } from "../../cli/library.ts";
import { formatDiagnostic } from "../../cli/terminal.ts";
import { createLineLocator } from "../../core/language/source.ts";
import { parsePath } from "../../core/run/value.ts";
import { selectApi } from "../../definitions/api.ts";
import { bin, folderWith, recorderForTest, searchpad, startSearchpad } from "../support/command.ts";
import { requestFence, responseFence } from "../support/snippet-pages.ts";

// The long inputs here would take minutes if the work grew with their square.
const LONG = 1_000_000;

async function runPage(markdown: string, responseText = "{}") {
  const server = await recorderForTest(({ url }, response) => {
    const isJson = url === "/" || responseText.startsWith("{");
    response.writeHead(200, { "content-type": isJson ? "application/json" : "text/plain" });
    response.end(url === "/" ? '{"version": {}}' : responseText);
  });
  const client = await openClient({ url: `${server.url}/`, headers: {} }, selectApi());
  onTestFinished(() => client.close());
  const page = readPage("page.md", markdown);
  return runTest(page, page.tests[0]!, await Session.open(client, selectApi()));
}

test("many diagnostics on one long line", () => {
  const text = `${"a".repeat(5 * LONG)} http://me:secret@host\r\n`;
  const input = { name: "file", text, locate: createLineLocator(text) };
  const shown = Array.from({ length: 20_000 }, (_, index) =>
    formatDiagnostic(input, { from: 5 * LONG - index, severity: "warning", message: "Look." }),
  );
  expect(shown[0]).toContain("http://*********@host\n");
});

test.each([
  ["page.md", `${"`".repeat(LONG)} a \``],
  ["page.md", `${"~".repeat(LONG)}\u2028\n${"~".repeat(LONG)}`],
  ["page.md", `${" ".repeat(LONG)}~~~\n${"a\n".repeat(50_000)}~~~`],
  ["page.adoc", `[source.a${" ".repeat(LONG)}`],
])("a long run in %s hides no test (%#)", (file, run) => {
  const request = file.endsWith(".md") ? requestFence("GET /") : "[source,console]\n----\nGET /\n----\n";
  expect(readPage(file, `${run}\n\n${request}`).tests).toHaveLength(1);
});

test("long runs of backslashes, quotes and addresses", () => {
  const backslashes = "\\".repeat(LONG);
  expect(parsePath(backslashes)[0]?.length).toBe(LONG);
  expect(replaceTriples(`"${'\\"'.repeat(LONG / 2)}`).length).toBe(LONG + 1);
  expect(withoutCredentials("http://".repeat(LONG / 4))).not.toContain("*");
});

test("many YAML blocks without an end", async () => {
  const { message } = await runPage(requestFence("startyaml\n".repeat(100_000)));
  expect(message).toContain("startyaml has no endyaml");
});

test.each([2000, 6000])("a pattern of %i lines passes, or names the line that fails", async (length) => {
  const rows = Array.from({ length }, (_, row) => `row ${row} green`);
  const page = (lines: string[]) =>
    `${requestFence("GET _cat/rows")}${responseFence(lines.join("\n")).trimEnd()}\n<!-- TESTRESPONSE[non_json] -->\n`;
  expect((await runPage(page(rows), rows.join("\n"))).status).toBe("passed");
  const { message } = await runPage(page(rows.with(length - 10, "row red")), rows.join("\n"));
  expect(message).toContain(`does not match from line ${length - 4} on`);
});

const aliases = (level: number) => Array(9).fill(`*a${level}`).join(",");
const levels = Array.from({ length: 12 }, (_, level) => `&a${level + 1} [${aliases(level)}]`);
const unusable = [
  ["&a [*a]", "contains itself"],
  ["&a {<<: *a}", "contains itself"],
  [`[&a0 [], ${levels.join(", ")}]`, "aliases repeat"],
  [`${"[".repeat(20_000)}${"]".repeat(20_000)}`, "nested too deeply"],
];

test.each(unusable)("unusable YAML fails its own test (%#)", async (value, message) => {
  const pages = [
    requestFence("GET a") + responseFence(`a: ${value}`),
    requestFence("GET a") + responseFence(value),
    requestFence(`startyaml\n- match: { a: ${value} }\nendyaml`),
  ];
  for (const page of pages)
    expect(await runPage(page)).toMatchObject({
      status: "failed",
      message: expect.stringContaining(message),
    });
});

test.each(unusable)("unusable YAML in a set-up file is pointed at (%#)", async (value, message) => {
  const folder = folderWith({ "setups.yml": `a:\n  - match: { a: ${value} }\n` });
  await expect(readSetups(join(folder, "setups.yml"))).rejects.toThrow(new RegExp(`yml:2:.*${message}`));
});

test("a request that indentation would blow up stays as it is", async () => {
  const deep = `POST  a\n${"[".repeat(999)}${"]".repeat(999)}\n\n`.repeat(300);
  expect(format(`${deep}GET  b`) === `${deep}GET b`).toBe(true);
  const { code, stdout, stderr } = await searchpad(["fmt", "-"], { input: `${deep}GET  b` });
  expect([code, stdout === `${deep}GET b`]).toEqual([1, true]);
  expect(stderr).toContain("<stdin>:1:1: error: Indenting would make this request over 100 times as long");
});

test("a comma moves ahead of many comments", () => {
  const formatted = format(`POST a\n[1 ${"/**/".repeat(200_000)},2]`);
  expect(formatted.startsWith("POST a\n[\n  1, /**/ /**/")).toBe(true);
});

test("fmt needs little memory for one large document", async () => {
  const cwd = folderWith({ file: `POST a/_doc\n[${"1,".repeat(LONG)}1]\n` });
  const { code } = await searchpad(["fmt", "file"], { cwd, entry: ["--max-old-space-size=160", bin] });
  expect(code).toBe(0);
  expect(readFileSync(join(cwd, "file"), "utf8") === `POST a/_doc\n[\n${"  1,\n".repeat(LONG)}  1\n]\n`).toBe(
    true,
  );
});

test("an interrupted fmt leaves each file whole, and no other", async () => {
  const names = Array.from({ length: 300 }, (_, index) => `file${index}`);
  const cwd = folderWith(Object.fromEntries(names.map((name) => [name, "GET  a"])));
  const { child, finished } = startSearchpad(["fmt", ...names], { cwd });
  const watcher = watch(cwd).once("change", () => child.kill("SIGINT"));
  const { signal } = await finished.finally(() => watcher.close());
  expect(signal).toBe("SIGINT");
  expect(readdirSync(cwd).sort()).toEqual(names.sort());
  for (const name of names) expect(readFileSync(join(cwd, name), "utf8")).toMatch(/^GET {1,2}a$/);
});

test.each([
  ["fmt", "--check"],
  ["lint"],
  ["test", "--list"],
  ["test", "--list", "--reporter", "json"],
  ["test", "--list", "--reporter", "junit"],
  ["test", "--list", "--reporter", "github"],
])("%s prints no control character of a file's name (%#)", async (...command) => {
  const name = "a\x1b[2J\x9b\r\nforged.md";
  const cwd = folderWith({ [name]: `GET  a\n\n${requestFence("GET a", "TEST[oops]")}` });
  for (const file of [name, `missing${name}`]) {
    const { stdout, stderr } = await searchpad([...command, file], { cwd });
    expect(stdout + stderr).toContain("forged");
    expect(stdout + stderr).not.toMatch(/(?!\n)\p{Cc}|\nforged/u);
  }
});
