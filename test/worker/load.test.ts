import { execFile } from "node:child_process";
import { join } from "node:path";
import { promisify } from "node:util";
import { expect, test } from "vitest";

test("a small load has no error, no wrong reply and no lost share", async () => {
  const script = join(import.meta.dirname, "../../tools/bench/load.ts");
  const { stdout } = await promisify(execFile)(process.execPath, [script, "--requests", "300"]);
  expect(stdout).toContain("300 of 300 mixed requests: 0 errors, 0 wrong replies");
  expect(stdout).toMatch(/shares read after a restart: 0 errors, 0 wrong replies/);
}, 120_000);
