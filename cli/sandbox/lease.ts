import { readFile, writeFile } from "node:fs/promises";
import { connect } from "node:net";
import { join } from "node:path";
import * as v from "valibot";
import { readErrorCode } from "../failure.ts";

const RECORD_FILE = "running.json";
const GREETING_TIMEOUT = 10_000;
/** The launcher gives its engine ten seconds to stop, and then ends itself. One that takes longer is frozen. */
const RELEASE_TIMEOUT = 12_000;

const RunningRecord = v.object({
  processId: v.pipe(v.number(), v.integer(), v.minValue(1)),
  port: v.pipe(v.number(), v.integer(), v.minValue(1), v.maxValue(65_535)),
  token: v.pipe(v.string(), v.nonEmpty()),
  configFingerprint: v.optional(v.string()),
});

/** How to reach the launcher that runs in a folder. It may be left over from one that was killed. */
export type RunningRecord = v.InferOutput<typeof RunningRecord>;

/** Keeps an engine running. The engine stops when its last lease ends; see Engine.java. */
export interface Lease {
  record: RunningRecord;
  /** Settles when the lease is over, whether it was released or the engine went away. */
  ended: Promise<void>;
  /** Resolves to true if others still use the engine, else to false once it has stopped. A frozen one is killed. */
  release(): Promise<boolean>;
}

export async function writeRecord(folder: string, record: RunningRecord): Promise<void> {
  await writeFile(join(folder, RECORD_FILE), JSON.stringify(record));
}

/** Takes a lease on the engine that runs in `folder`, if there is one. */
export async function joinRunning(folder: string): Promise<Lease | undefined> {
  let record: RunningRecord;
  try {
    record = v.parse(RunningRecord, JSON.parse(await readFile(join(folder, RECORD_FILE), "utf8")));
  } catch {
    return undefined;
  }
  return isAlive(record.processId) ? takeLease(record) : undefined;
}

/** The open lease proves that the process id is still the launcher's. The translog has every acknowledged write. */
function killFrozen(processId: number): void {
  try {
    process.kill(processId, "SIGKILL");
    console.error(`The sandbox did not stop within ${RELEASE_TIMEOUT / 1000} s, so it was killed.`);
  } catch {
    console.error(`The sandbox does not answer and could not be killed. End process ${processId} yourself.`);
  }
}

/** Another program may have the port by now, so this sends nothing and waits for the launcher's token. */
export function takeLease(record: RunningRecord): Promise<Lease | undefined> {
  const greeting = `${record.token}\n`;
  const socket = connect({ host: "127.0.0.1", port: record.port, timeout: GREETING_TIMEOUT });
  const ended = new Promise<void>((resolve) => socket.on("close", () => resolve()));
  let received = "";

  async function release(): Promise<boolean> {
    socket.end();
    const timer = setTimeout(() => {
      killFrozen(record.processId);
      socket.destroy();
    }, RELEASE_TIMEOUT);
    await ended;
    clearTimeout(timer);
    return received.endsWith("shared\n");
  }

  return new Promise((resolve) => {
    socket.on("error", () => resolve(undefined));
    socket.on("close", () => resolve(undefined));
    socket.on("timeout", () => socket.destroy());
    socket.on("data", (chunk) => {
      received += chunk;
      if (received.startsWith(greeting)) {
        socket.setTimeout(0);
        resolve({ record, ended, release });
      } else if (!greeting.startsWith(received)) socket.destroy();
    });
  });
}

export function isAlive(processId: number): boolean {
  try {
    return process.kill(processId, 0);
  } catch (error) {
    return readErrorCode(error) === "EPERM";
  }
}
