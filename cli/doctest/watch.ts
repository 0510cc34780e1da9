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
  const listFiles = async (): Promise<string[]> => [
    ...(await findPages(paths)),
    ...(setupsFile ? [setupsFile] : []),
  ];

  async function rerun(changed: string[]): Promise<void> {
    const hasNewSetups = setupsFile !== undefined && changed.includes(setupsFile);
    if (hasNewSetups) await configure();
    const pages = await loadPages(hasNewSetups ? await findPages(paths) : changed);
    const affected = pages.filter((page) => changed.includes(page.file) || usesSetups(page));
    if (affected.length > 0) await runSuite(suite, affected);
  }

  const waitForChanges = await watchFiles(listFiles, signal);
  await runSuite(suite, await loadPages(await findPages(paths)));
  for (;;) {
    progress.note("Watching for changes. Ctrl+C stops.");
    const changed = await waitForChanges();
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

/**
 * Returns a function that waits for files that are new or changed, and are no longer being written. It polls, because
 * the system's notifications lose a file that is saved by renaming, and do not cross the mounts of containers.
 */
async function watchFiles(
  list: () => Promise<string[]>,
  signal: AbortSignal,
): Promise<() => Promise<string[]>> {
  let known = new Map<string, string>();
  async function poll(): Promise<Map<string, string>> {
    // A folder can vanish while it is being read, as when a branch is switched.
    const files = await list().catch(() => [...known.keys()]);
    return new Map((await Promise.all(files.map(readStamp))).flat());
  }

  known = await poll();
  return async () => {
    for (;;) {
      const started = performance.now();
      const stamps = await poll();
      const rest = Math.max(POLL_INTERVAL, (performance.now() - started) * REST_FACTOR);
      const changed = [...stamps.keys()].filter((file) => stamps.get(file) !== known.get(file));
      await delay(changed.length > 0 ? SETTLE_INTERVAL : rest, undefined, { signal });
      if (changed.length > 0 && isDeepStrictEqual(stamps, await poll())) {
        known = stamps;
        return changed;
      }
    }
  };
}

async function readStamp(file: string): Promise<[file: string, stamp: string][]> {
  const status = await stat(file).catch(() => undefined);
  return status ? [[file, [status.ino, status.size, status.mtimeMs, status.ctimeMs].join()]] : [];
}
