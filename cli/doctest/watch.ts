import { EXIT, Failure, withoutCredentials } from "../failure.ts";
import { printableName } from "../print.ts";
import { Changes } from "./changes.ts";
import { findPages } from "./files.ts";
import { loadPages } from "./load.ts";
import type { Page } from "./model.ts";
import { runSuite, type Suite } from "./suite.ts";

export interface Watched {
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
