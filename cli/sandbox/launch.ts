import { type ChildProcess, spawn } from "node:child_process";
import { closeSync, openSync } from "node:fs";
import { mkdir, rm, truncate } from "node:fs/promises";
import { join } from "node:path";
import { createInterface } from "node:readline";
import type { Readable } from "node:stream";
import { type Configuration, writeConfiguration } from "./configuration.ts";
import type { Engine } from "./engines.ts";
import type { Installation } from "./install.ts";
import { type Lease, type RunningRecord, takeLease, writeRecord } from "./lease.ts";
import { logFilePath, portsFilePath, readLogExcerpt } from "./readiness.ts";

const ALREADY_RUNNING = 75;
const JAVA_FLAGS = [
  "-Xms256m",
  "-Xmx1g",
  "-XX:+UseSerialGC",
  "-XX:TieredStopAtLevel=1",
  // Otherwise a JVM that is killed leaves a file in the temporary folder.
  "-XX:-UsePerfData",
  "-Dfile.encoding=UTF-8",
];

export interface Run {
  engine: Engine;
  folder: string;
  throwaway: boolean;
  configuration: Configuration | undefined;
}

/** Starts an engine in the run's folder. Resolves to undefined if another one holds that folder. */
export async function launch(
  run: Run,
  installation: Installation,
  signal?: AbortSignal,
): Promise<Lease | undefined> {
  const { engine, folder, configuration } = run;
  await mkdir(join(folder, "logs"), { recursive: true, mode: 0o700 });
  signal?.throwIfAborted();
  const launcher = spawnLauncher(run, installation);
  const exited = new Promise<number | null>((resolve) => {
    launcher.on("exit", resolve).on("error", () => resolve(null));
  });
  // A launcher that died is noticed by its exit.
  launcher.stdin?.on("error", () => undefined);
  // Until it has a lease, the launcher has opened no index, and a frozen one would never end by itself.
  const kill = (): void => void launcher.kill("SIGKILL");
  signal?.addEventListener("abort", kill);
  try {
    const address = launcher.stdout ? await readLeaseAddress(launcher.stdout) : undefined;
    if (!address || launcher.pid === undefined) {
      if ((await exited) === ALREADY_RUNNING) return undefined;
      const advice = `If its files are damaged, delete ${installation.home} to have them installed again.`;
      throw new Error(`Java could not launch ${engine.title}.${await readLogExcerpt(folder)}\n${advice}`);
    }
    // The launcher holds the folder's lock from here on, so no other command writes these files.
    await truncate(logFilePath(folder));
    await rm(portsFilePath(folder), { force: true });
    await writeConfiguration(engine, folder, configuration);
    const record = { ...address, processId: launcher.pid, configFingerprint: configuration?.fingerprint };
    const lease = await takeLease(record);
    if (!lease) throw new Error(`${engine.title}'s launcher does not answer.${await readLogExcerpt(folder)}`);
    await writeRecord(folder, record).catch(async (error: unknown) => {
      await lease.release();
      throw error;
    });
    launcher.stdin?.write("\n");
    const release = async (): Promise<boolean> => {
      const isShared = await lease.release();
      if (isShared) launcher.unref();
      else await exited;
      return isShared;
    };
    return { ...lease, release };
  } catch (error) {
    kill();
    await exited;
    signal?.throwIfAborted();
    throw error;
  } finally {
    signal?.removeEventListener("abort", kill);
    launcher.stdin?.end();
  }
}

function spawnLauncher({ folder, throwaway }: Run, { java, home }: Installation): ChildProcess {
  const source = ["-cp", join(home, "lib", "*"), join(home, "Engine.java")];
  const log = openSync(logFilePath(folder), "a");
  try {
    return spawn(java, [...JAVA_FLAGS, ...source, home, throwaway ? "throwaway" : "keep"], {
      cwd: folder,
      stdio: ["pipe", "pipe", log],
      // Ctrl+C in this terminal must not stop an engine that another command still uses.
      detached: true,
      windowsHide: true,
      // Under the POSIX locale Java cannot open a path with a letter outside ASCII.
      env: process.platform === "linux" ? { ...process.env, LC_ALL: "C.UTF-8" } : process.env,
    });
  } finally {
    closeSync(log);
  }
}

async function readLeaseAddress(
  output: Readable,
): Promise<Pick<RunningRecord, "port" | "token"> | undefined> {
  try {
    for await (const line of createInterface({ input: output })) {
      const [, port, token] = /^lease (\d+) (\S+)$/.exec(line) ?? [];
      if (token) return { port: Number(port), token };
    }
    return undefined;
  } finally {
    output.destroy();
  }
}
