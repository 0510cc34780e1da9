import { stat } from "node:fs/promises";
import { setTimeout as delay } from "node:timers/promises";
import { isDeepStrictEqual } from "node:util";
import { EXIT, Failure, withoutCredentials } from "../failure.ts";
import { printableName } from "../terminal.ts";
import { findPages, loadPages } from "./files.ts";
import type { Page } from "./model.ts";
import { runSuite, type Suite } from "./suite.ts";

interface Watched {
  paths: string[];
  setupsFile: string | undefined;
  /** Reads the set-ups again. */
  configure(): Promise<void>;
}

/** Tests every page, then each one that changes, until the suite's signal stops it. */
export async function watch(suite: Suite, { paths, setupsFile, configure }: Watched): Promise<never> {
  const { progress, signal } = suite;
  const changes = new Changes(async () => [...(await findPages(paths)), ...(setupsFile ? [setupsFile] : [])]);

  async function rerun(changed: string[]): Promise<void> {
    const hasNewSetups = setupsFile !== undefined && changed.includes(setupsFile);
    if (hasNewSetups) await configure();
    const pages = await loadPages(hasNewSetups ? await findPages(paths) : changed);
    const affected = pages.filter((page) => changed.includes(page.file) || usesSetups(page));
    if (affected.length > 0) await runSuite(suite, affected);
  }

  await changes.start();
  await runSuite(suite, await loadPages(await findPages(paths)));
  for (;;) {
    progress.note("Watching for changes. Ctrl+C stops.");
    const changed = await changes.next(signal);
    progress.note(
      `\nChanged: ${changed.length > 3 ? `${changed.length} files` : printableName(changed.join(", "))}`,
    );
    await rerun(changed).catch((error: unknown) => {
      // The next save may mend the set-ups. It also connects anew, or starts another sandbox.
      if (!(error instanceof Failure)) throw error;
      progress.note(`searchpad: ${withoutCredentials(error.message)}`);
      return error.exitCode === EXIT.unreachable ? suite.cluster?.close() : undefined;
    });
  }
}

function usesSetups({ setup, teardown, tests }: Page): boolean {
  return [...setup, ...teardown, ...tests.flatMap((test) => test.parts)].some(
    (part) => part.kind === "request" && part.setups.length + part.teardowns.length > 0,
  );
}

const POLL_INTERVAL = 150;
const SETTLE_INTERVAL = 40;
/** A large tree is polled less often, so that waiting stays cheap. */
const REST_FACTOR = 15;

type Stamps = Map<string, string>;

/**
 * Notices files that are new or changed. It polls, because the system's notifications lose a file
 * that is saved by renaming, and do not cross the mounts of containers and virtual machines.
 */
class Changes {
  readonly #list: () => Promise<string[]>;
  #known: Stamps = new Map();

  constructor(list: () => Promise<string[]>) {
    this.#list = list;
  }

  /** Records the files as they are, to compare them later. */
  async start(): Promise<void> {
    this.#known = await this.#poll();
  }

  /** Waits for files that differ from the last time, and are no longer being written. */
  async next(signal: AbortSignal): Promise<string[]> {
    for (;;) {
      const started = performance.now();
      const stamps = await this.#poll();
      const rest = Math.max(POLL_INTERVAL, (performance.now() - started) * REST_FACTOR);
      const changed = [...stamps.keys()].filter((file) => stamps.get(file) !== this.#known.get(file));
      await delay(changed.length > 0 ? SETTLE_INTERVAL : rest, undefined, { signal });
      if (changed.length > 0 && isDeepStrictEqual(stamps, await this.#poll())) {
        this.#known = stamps;
        return changed;
      }
    }
  }

  async #poll(): Promise<Stamps> {
    // A folder can vanish while it is being read, as when a branch is switched.
    const files = await this.#list().catch(() => [...this.#known.keys()]);
    const stamps = await Promise.all(files.map(readStamp));
    return new Map(stamps.flat());
  }
}

async function readStamp(file: string): Promise<[file: string, stamp: string][]> {
  const status = await stat(file).catch(() => undefined);
  return status ? [[file, [status.ino, status.size, status.mtimeMs, status.ctimeMs].join()]] : [];
}
