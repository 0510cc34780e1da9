import { expect, test } from "vitest";
import { decodeLink, MAX_LINK_CHARACTERS } from "../../core/sharing/link.ts";
import { folderWith, searchpad } from "../support/command.ts";

const BASE = "https://pad.example.com";
const TEXT = 'PUT café/_doc/1?q=a+b&c=%20#x\n{ "serial": 9007199254740993, "mood": "🙂" }\n';

const link = (input: string | Buffer, base = BASE) => searchpad(["link", "-", "--base", base], { input });
const textOf = (address: string) => decodeLink(address.trim().split("load_from=")[1] ?? "");

test("prints one line that holds the file's text, whatever its encoding", async () => {
  const cwd = folderWith({ "a.console": TEXT });
  const { code, stdout, stderr } = await searchpad(["link", "a.console", "--base", BASE], { cwd });
  expect([code, stderr]).toEqual([0, ""]);
  expect(stdout).toMatch(/^https:\/\/pad\.example\.com\/#\/console\?load_from=data:text\/plain,\S+\n$/);
  expect(textOf(stdout)).toBe(TEXT);
  expect((await link(Buffer.from(`\ufeff${TEXT}`, "utf16le"))).stdout).toBe(stdout);
});

test("keeps the path of the base, and replaces its hash", async () => {
  const { stdout } = await link(TEXT, "http://localhost:8790/app/dev_tools#/old");
  expect(stdout).toMatch(/^http:\/\/localhost:8790\/app\/dev_tools#\/console\?load_from=/);
});

test("warns of a secret without repeating it", async () => {
  const { code, stderr } = await link("GET /\nAuthorization: Basic c2VjcmV0\n");
  expect(code).toBe(0);
  expect(stderr).toContain("<stdin>:2: warning: This looks like an Authorization header");
  expect(stderr).not.toContain("c2VjcmV0");
});

test.each([
  ["a base without a scheme", TEXT, "localhost:8790", "starting with http://"],
  ["a base with a password", TEXT, "https://me:secret@pad.example.com", "user or password"],
  ["an empty file", " \n", BASE, "is empty"],
  ["too much text", "x".repeat(MAX_LINK_CHARACTERS + 1), BASE, "at most 4,000,000 characters"],
])("refuses %s", async (_, input, base, message) => {
  const { code, stdout, stderr } = await link(input, base);
  expect([code, stdout]).toEqual([2, ""]);
  expect(stderr).toContain(message);
});
