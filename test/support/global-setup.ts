import { mkdirSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { startLender } from "./lender.ts";

/** Keeps the run away from the user's data and clusters, and removes whatever it leaves in the temporary folder. */
export default async function setUp(project) {
  const folder = mkdtempSync(join(tmpdir(), "searchpad-test-"));
  process.env.XDG_DATA_HOME = join(folder, "data");
  process.env.TMPDIR = join(folder, "tmp");
  mkdirSync(process.env.TMPDIR);
  delete process.env.ES_HOSTS;
  delete process.env.DEPLOYMENT;

  const lender = await startLender(folder);
  project.provide("lender", lender.url);
  return async () => {
    await lender.close();
    rmSync(folder, { recursive: true, force: true, maxRetries: 10 });
  };
}
