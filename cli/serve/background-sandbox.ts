import type { SandboxReport } from "../../core/deployment/config.ts";
import { describeError } from "../../core/text/wording.ts";
import { openSandbox, type Sandbox, type SandboxOptions } from "../sandbox/sandbox.ts";

interface BackgroundSandbox {
  start(): void;
  now(): SandboxReport;
  /** Waits until the sandbox is no longer starting. */
  settled(): Promise<SandboxReport>;
  close(): Promise<void>;
}

const ADVICE =
  "The page still works. Start searchpad serve again to retry, or connect a cluster with --es URL or ES_HOSTS.";

/** Starts a sandbox in the background, prints each change of its state and keeps the latest for the page. It never throws. */
export function createBackgroundSandbox(options: SandboxOptions): BackgroundSandbox {
  const closing = new AbortController();
  const opened = Promise.withResolvers<void>();
  let report: SandboxReport = { state: "starting", message: "Starting the sandbox" };
  let opening: Promise<Sandbox | undefined> | undefined;

  function update(next: SandboxReport): void {
    if (closing.signal.aborted) return;
    report = next;
    console.error(next.url ? `${next.message} at ${next.url}` : next.message);
  }

  function fail(reason: string): void {
    update({ state: "failed", message: `${reason}\n${ADVICE}` });
  }

  async function open(): Promise<Sandbox | undefined> {
    try {
      const sandbox = await openSandbox({
        ...options,
        signal: closing.signal,
        onProgress: (message) => update({ state: "starting", message }),
      });
      update({ state: "ready", message: `${sandbox.engine} ${sandbox.version} is ready`, url: sandbox.url });
      void sandbox.exited.then(fail);
      return sandbox;
    } catch (error) {
      fail(`The sandbox could not start. ${describeError(error)}`);
      return undefined;
    } finally {
      opened.resolve();
    }
  }

  return {
    start(): void {
      opening ??= open();
    },
    now: () => report,
    settled: () => opened.promise.then(() => report),
    async close(): Promise<void> {
      closing.abort();
      await (await opening)?.close();
    },
  };
}
