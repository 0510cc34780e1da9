import { existsSync, globSync, readdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { Miniflare } from "miniflare";
import { expect, test } from "vitest";
import { openShareFolder } from "../../cli/serve/share-folder.ts";
import { folderWith } from "../support/command.ts";

/** Miniflare's own KV, in which version 0.1.0 kept the shares of `serve`. */
async function withMiniflare(folder: string, work) {
  const config = {
    name: "searchpad",
    compatibilityDate: "2026-12-01",
    manifest: { mainModule: "a.js", modules: { "a.js": { type: "esm", contents: "export default {}" } } },
    env: { SHARES: { type: "kv", id: "SHARES" } },
  };
  const options = { cf: false, telemetry: { enabled: false }, enableDevRegistry: false };
  const miniflare = new Miniflare({ ...options, resourcePersistencePath: folder, workers: [{ config }] });
  try {
    return await work(await miniflare.getKVNamespace("SHARES"));
  } finally {
    await miniflare.dispose();
  }
}

const valuesIn = (folder) => readdirSync(join(folder, "kv/SHARES/blobs"));

test("a folder that Miniflare wrote opens whole, and Miniflare reads what is added", async () => {
  const folder = folderWith();
  await withMiniflare(folder, async (kv) => {
    await kv.put("share:kept", "é 😀");
    await kv.put("share:expiring", "b", { expirationTtl: 3600 });
  });
  const shares = openShareFolder(folder);
  expect([shares.get("share:kept"), shares.get("share:expiring")]).toEqual(["é 😀", "b"]);
  shares.put("share:new", "c", Date.now() + 3_600_000);
  shares.delete("share:kept");
  const read = (kv) => Promise.all([kv.get("share:kept"), kv.get("share:new")]);
  expect(await withMiniflare(folder, read)).toEqual([null, "c"]);
});

test("a value that is replaced, deleted or expired leaves no file", () => {
  const folder = folderWith();
  const shares = openShareFolder(folder);
  shares.put("a", "first");
  shares.put("a", "second");
  shares.put("b", "expired", Date.now() - 1);
  expect([shares.get("a"), shares.get("b"), shares.get("c")]).toEqual(["second", undefined, undefined]);
  shares.delete("a");
  expect(valuesIn(folder)).toEqual([]);
});

test.each([
  ["overwritten", (bytes) => Buffer.alloc(bytes.length, "x")],
  ["cut short", (bytes) => bytes.subarray(0, 5000)],
  ["emptied", () => Buffer.alloc(0)],
  ["spoilt after its first page", (bytes) => bytes.fill("x", 4096)],
])("a database that was %s is named and left alone, and the advice works", (_, spoil) => {
  const folder = folderWith();
  openShareFolder(folder).put("a", "text");
  const [file] = globSync(join(folder, "kv/*/*.sqlite"));
  const spoilt = spoil(readFileSync(file));
  writeFileSync(file, spoilt);

  expect(() => openShareFolder(folder)).toThrow(/is damaged.*Restore it from a backup/s);
  expect(() => openShareFolder(folder)).toThrow(file);
  expect(readFileSync(file)).toEqual(spoilt);
  expect(valuesIn(folder)).toHaveLength(1);

  renameSync(join(folder, "kv"), join(folder, "aside"));
  openShareFolder(folder).put("b", "text");
  expect(existsSync(file)).toBe(true);
});
