import { readFile, rm, stat, utimes, writeFile } from "node:fs/promises";
import { setTimeout as delay } from "node:timers/promises";
import { codeOf } from "../failure.ts";
import { isAlive } from "./liveness.ts";
import type { Progress } from "./progress.ts";

const HEARTBEAT_INTERVAL = 2_000;
const SILENCE_LIMIT = 30_000;

/**
 * Runs `work` while no other command does, because two Mavens trip over each other in one local
 * repository. The lock is only advice: an install is complete or absent even if two slip through.
 */
export async function inTurn(lock: string, progress: Progress, work: () => Promise<void>): Promise<void> {
  let announced = false;
  while (!(await take(lock))) {
    if (await isAbandoned(lock)) await rm(lock, { force: true });
    else if (!announced) {
      progress.onProgress?.("Waiting for another searchpad command to finish its download");
      announced = true;
    }
    await delay(100, undefined, { signal: progress.signal });
  }
  const heartbeat = setInterval(() => {
    utimes(lock, new Date(), new Date()).catch(() => clearInterval(heartbeat));
  }, HEARTBEAT_INTERVAL);
  try {
    await work();
  } finally {
    clearInterval(heartbeat);
    await rm(lock, { force: true });
  }
}

async function take(lock: string): Promise<boolean> {
  try {
    await writeFile(lock, String(process.pid), { flag: "wx" });
    return true;
  } catch (error) {
    if (codeOf(error) === "EEXIST") return false;
    throw error;
  }
}

async function isAbandoned(lock: string): Promise<boolean> {
  try {
    const holder = Number(await readFile(lock, "utf8"));
    const { mtimeMs } = await stat(lock);
    return (holder > 0 && !isAlive(holder)) || Date.now() - mtimeMs > SILENCE_LIMIT;
  } catch (error) {
    if (codeOf(error) === "ENOENT") return false;
    throw error;
  }
}
