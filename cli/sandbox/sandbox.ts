import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { setTimeout as delay } from "node:timers/promises";
import { UsageError } from "../failure.ts";
import { readConfiguration } from "./configuration.ts";
import { ENGINES, type EngineName } from "./engines.ts";
import type { Progress } from "./install.ts";
import { findUserFolder, install } from "./install.ts";
import { launch, type Run } from "./launch.ts";
import { joinRunning, type Lease } from "./lease.ts";
import { logFilePath, readLogExcerpt, waitForAddress, waitForIndices } from "./readiness.ts";

const START_MINUTES = 5;

export interface SandboxOptions extends Progress {
  engine: EngineName;
  /** Searchpad's data folder, as in `--data`. Each engine keeps its own part, in `sandbox/ENGINE`. */
  dataFolder?: string | undefined;
  /** An empty cluster that no other command finds, deleted when it stops. */
  throwaway?: boolean | undefined;
  configFolder?: string | undefined;
}

export interface Sandbox {
  /** Without a trailing slash. */
  url: string;
  /** "OpenSearch" or "Elasticsearch". */
  engine: string;
  version: string;
  /** Resolves, with a message for users, if the engine stops before `close` is called. */
  exited: Promise<string>;
  /** Stops the engine, unless another command still uses it. */
  close(): Promise<void>;
}

/** Joins the running sandbox, or installs and starts one. Rejects with a message fit for users. */
export async function openSandbox(options: SandboxOptions): Promise<Sandbox> {
  const { configFolder, throwaway = false } = options;
  const engine = ENGINES[options.engine];
  const configuration =
    configFolder === undefined ? undefined : await readConfiguration(engine, configFolder);
  const folder = throwaway
    ? await mkdtemp(join(tmpdir(), "searchpad-sandbox-"))
    : resolve(options.dataFolder ?? findUserFolder("data"), "sandbox", engine.name);
  const run: Run = { engine, folder, throwaway, configuration };
  const stopped = Promise.withResolvers<string>();
  let lease: Lease | undefined;
  let closing = false;

  async function close(): Promise<void> {
    closing = true;
    await lease?.release();
    if (throwaway) await rm(folder, { recursive: true, force: true });
  }

  try {
    lease = await joinOrLaunch(run, options);
    if (configuration && lease.record.configFingerprint !== configuration.fingerprint) {
      throw new UsageError(
        "The sandbox is already running with another configuration. Stop the command that uses it, or give this one its own --data folder.",
      );
    }
    const url = await waitUntilReady(run, lease, options);
    void lease.ended.then(async () => {
      if (!closing) stopped.resolve(`The sandbox's ${engine.title} stopped.${await readLogExcerpt(folder)}`);
    });
    return { url, engine: engine.title, version: engine.version, exited: stopped.promise, close };
  } catch (error) {
    await close();
    throw error;
  }
}

async function joinOrLaunch(run: Run, progress: Progress): Promise<Lease> {
  const { engine, folder } = run;
  const running = await joinRunning(folder);
  if (running) return running;

  const installation = await install(engine, progress);
  progress.onProgress?.(`Starting ${engine.title} ${engine.version}`);
  const deadline = Date.now() + START_MINUTES * 60_000;
  // If another launcher holds the folder, it will soon either write its record or stop.
  while (Date.now() < deadline) {
    progress.signal?.throwIfAborted();
    const lease = (await joinRunning(folder)) ?? (await launch(run, installation, progress.signal));
    if (lease) return lease;
    await delay(200, undefined, { signal: progress.signal });
  }
  throw new Error(`Another ${engine.title} holds ${folder} and does not answer. Stop it, or use --data.`);
}

async function waitUntilReady(
  { engine, folder, throwaway }: Run,
  lease: Lease,
  progress: Progress,
): Promise<string> {
  const gone = new AbortController();
  void lease.ended.then(() => gone.abort());
  const timeout = AbortSignal.timeout(START_MINUTES * 60_000);
  const signal = AbortSignal.any([gone.signal, timeout, ...(progress.signal ? [progress.signal] : [])]);
  try {
    const url = await waitForAddress(folder, signal);
    if (!(await waitForIndices(url, signal))) {
      progress.onProgress?.(
        "Some indices of the sandbox cannot open, perhaps for lack of a --sandbox-config file. GET _cluster/allocation/explain says why.",
      );
    }
    return url;
  } catch {
    progress.signal?.throwIfAborted();
    const when = timeout.aborted ? ` within ${START_MINUTES} minutes` : "";
    const where = throwaway ? "" : `\nIts whole output is in ${logFilePath(folder)}`;
    throw new Error(`${engine.title} did not start${when}.${await readLogExcerpt(folder)}${where}`);
  }
}
