import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { decodeLink } from "../../core/sharing/link.ts";
import { folderWith, recorderForTest, runText, searchpad } from "../support/command.ts";

const exported = (text) => JSON.stringify({ id: "a", createdAt: 1, updatedAt: 2, text });

test("every command reads an export of Dashboards as its requests", async () => {
  const text = 'GET a/_count\n\nGET a/_search\n{"sise":1}';
  const cwd = folderWith({ "sense.json": exported(text) });
  const { url, paths } = await recorderForTest();
  expect((await searchpad(["run", "sense.json", "--es", url], { cwd })).code).toBe(0);
  expect(paths()).toEqual(["/a/_count", "/a/_search"]);
  expect((await searchpad(["lint", "sense.json"], { cwd })).stdout).toContain("sense.json:4:2: warning");
  const { stdout } = await searchpad(["link", "sense.json", "--base", "https://pad.example.com"], { cwd });
  expect(decodeLink(stdout.trim().split("load_from=")[1])).toBe(text);
  expect((await searchpad(["fmt", "sense.json"], { cwd })).code).toBe(0);
  expect(readFileSync(`${cwd}/sense.json`, "utf8")).toBe(
    exported(text.replace('{"sise":1}', '{\n  "sise": 1\n}')),
  );
});

test("run withholds a body that was not meant, and encodes a value from a response", async () => {
  const { url, paths } = await recorderForTest((_, response) => {
    response.setHeader("content-type", "application/json");
    response.end('{"_id":"why?"}');
  });
  const text = 'DELETE faq\n{"query":{}}\nGET faq/_doc/1\nDELETE faq/_doc/${body._id}';
  const { code, stderr } = await runText(url, text);
  expect([code, paths()]).toEqual([1, ["/faq/_doc/1", "/faq/_doc/why%3F"]]);
  expect(stderr).toContain("takes no body");
});
