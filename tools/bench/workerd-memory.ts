import { type ChildProcess, execFile } from "node:child_process";
import { subscribe } from "node:diagnostics_channel";
import { basename } from "node:path";
import { setTimeout } from "node:timers/promises";
import { promisify } from "node:util";

let workerd: ChildProcess | undefined;
subscribe("child_process", (message) => {
  const child = (message as { process: ChildProcess }).process;
  child.once("spawn", () => {
    if (basename(child.spawnfile).startsWith("workerd")) workerd = child;
  });
});

/** The resident megabytes of the workerd that this process started last. */
export async function workerdMemory(): Promise<number> {
  const { stdout } = await promisify(execFile)("ps", ["-o", "rss=", "-p", String(workerd?.pid)]);
  return Math.round((Number(stdout) * 1024) / 1e6);
}

export async function peakMemoryDuring(work: () => Promise<void>): Promise<number> {
  const done = work().then(() => true);
  let peak = 0;
  while (!(await Promise.race([done, setTimeout(25, false)]))) peak = Math.max(peak, await workerdMemory());
  return Math.max(peak, await workerdMemory());
}
