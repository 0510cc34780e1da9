import { chmodSync, lstatSync, readdirSync, readFileSync, statSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { folderWith, searchpad } from "../support/command.ts";

const untidy = 'POST  a/_doc\n{"t":"café €","n":1.0,"v":${v}}\n';
const tidy = 'POST a/_doc\n{\n  "t": "café €",\n  "n": 1.0,\n  "v": ${v}\n}\n';
const read = (folder, name) => readFileSync(join(folder, name), "utf8");

test("keeps each file's encoding, mark and line ends", async () => {
  const encoders = Object.entries({
    plain: (text) => Buffer.from(text),
    marked: (text) => Buffer.from(`\ufeff${text.replaceAll("\n", "\r\n")}`),
    cr: (text) => Buffer.from(text.replaceAll("\n", "\r")),
    little: (text) => Buffer.from(`\ufeff${text}`, "utf16le"),
    big: (text) => Buffer.from(text, "utf16le").swap16(),
    windows: (text) => Buffer.from(text.replace("€", "\x80"), "latin1"),
  });
  const cwd = folderWith(Object.fromEntries(encoders.map(([name, encode]) => [name, encode(untidy)])));
  const result = await searchpad(["fmt", ...encoders.map(([name]) => name)], { cwd });
  expect(result).toMatchObject({ code: 0, stdout: "", stderr: "" });
  for (const [name, encode] of encoders) expect(readFileSync(join(cwd, name)), name).toEqual(encode(tidy));
});

test("keeps a link and a mode, and leaves nothing behind", async () => {
  const cwd = folderWith({ real: untidy });
  chmodSync(join(cwd, "real"), 0o664);
  symlinkSync("real", join(cwd, "link"));
  expect((await searchpad(["fmt", "link", "real"], { cwd })).code).toBe(0);
  expect(read(cwd, "real")).toBe(tidy);
  expect(lstatSync(join(cwd, "link")).isSymbolicLink()).toBe(true);
  expect(statSync(join(cwd, "real")).mode & 0o777).toBe(0o664);
  expect(readdirSync(cwd)).toEqual(["link", "real"]);
});

test("formats standard input, and leaves a request with an error as it is", async () => {
  const broken = 'GET  _search\n{"size":1,}\n';
  const { code, stdout, stderr } = await searchpad(["fmt", "-"], { input: broken + untidy });
  expect([code, stdout]).toEqual([1, broken + tidy]);
  expect(stderr).toContain("<stdin>:2:10: error: ");
});

test("--check names the files that would change, and writes nothing", async () => {
  const cwd = folderWith({ untidy, tidy });
  const result = await searchpad(["fmt", "--check", "tidy", "untidy"], { cwd });
  expect(result).toMatchObject({ code: 1, stdout: "untidy is not formatted.\n" });
  expect(read(cwd, "untidy")).toBe(untidy);
  expect((await searchpad(["fmt", "--check", "tidy"], { cwd })).code).toBe(0);
});

test("changes no file if one cannot be read", async () => {
  const cwd = folderWith({ untidy, image: Buffer.from([0x89, 0x50, 0x4e, 0x47, 0, 0, 0, 13]) });
  expect((await searchpad(["fmt", "untidy", "image"], { cwd })).code).toBe(2);
  expect(read(cwd, "untidy")).toBe(untidy);
});

test("refuses a result that would be read in another encoding", async () => {
  // Only the no-break space keeps these bytes from being valid UTF-8.
  const bytes = Buffer.from('POST a/_doc\n{"t":\xa0"Ã©"}', "latin1");
  const cwd = folderWith({ file: bytes });
  const { code, stderr } = await searchpad(["fmt", "file"], { cwd });
  expect([code, stderr]).toEqual([2, expect.stringContaining("another encoding")]);
  expect(readFileSync(join(cwd, "file"))).toEqual(bytes);
});

test("formats the requests inside an export of OpenSearch Dashboards", async () => {
  const { code, stdout } = await searchpad(["fmt", "-"], {
    input: JSON.stringify({ createdAt: 1, updatedAt: 2, text: untidy }),
  });
  expect([code, stdout]).toEqual([0, JSON.stringify({ createdAt: 1, updatedAt: 2, text: tidy })]);
});
