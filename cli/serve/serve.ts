import { accessSync, constants, mkdirSync } from "node:fs";
import { join } from "node:path";
import open from "open";
import { parseFlavour } from "../../core/api/engine.ts";
import { parseSettings, settingNames } from "../../core/deployment/settings.ts";
import { describeError } from "../../core/text/wording.ts";
import { EXIT, onStopSignal, readErrorCode, UsageError } from "../failure.ts";
import type { SandboxFlags } from "../sandbox/engines.ts";
import { findUserFolder } from "../sandbox/install.ts";
import { createBackgroundSandbox } from "./background-sandbox.ts";
import { type Runtime, type RuntimeOptions, startRuntime } from "./runtime.ts";

interface ServerOptions extends SandboxFlags {
  es: string[];
  port?: number;
}

interface LocalServer extends Pick<Runtime, "url" | "reload"> {
  /** Call it after printing the page's URL, which must be the first. It does nothing when hosts are configured. */
  startSandbox(): void;
}

const DEFAULT_PORT = 8790;
const PORTS_TO_TRY = 20;

/** Resolves once the page is up. The server then runs until the process is told to stop. */
export async function serve(options: ServerOptions & { open: boolean }): Promise<void> {
  const server = await startLocalServer(options);
  console.log(`Searchpad is at ${server.url} (Ctrl+C stops it)`);
  server.startSandbox();
  if (!options.open) return;
  await open(server.url).catch(() =>
    console.error("No browser could be opened. Open that address yourself."),
  );
}

/** Starts the Worker, which runs until this process is told to stop. */
export async function startLocalServer(options: ServerOptions): Promise<LocalServer> {
  const { variables, hasHosts } = readVariables(options.es);
  const dataFolder = options.data ?? findUserFolder("data");
  const sandbox = hasHosts
    ? undefined
    : createBackgroundSandbox({ engine: options.sandbox, dataFolder, configFolder: options.sandboxConfig });
  const shares = createWritableFolder(join(dataFolder, "shares"));
  // The handlers come first, so that a signal during the start cleans up too.
  let closing: Promise<never> | undefined;
  onStopSignal(() => {
    closing ??= Promise.allSettled([sandbox?.close(), starting.then((started) => started.close())]).then(() =>
      process.exit(EXIT.success),
    );
  });
  const starting = listen(options.port, { variables, dataFolder: shares, loopback: true, sandbox });
  // Once a signal has come, this waits for the process to end.
  const runtime = await starting.finally(() => closing);
  return { url: runtime.url, reload: runtime.reload, startSandbox: () => sandbox?.start() };
}

function readVariables(es: string[]): { variables: Record<string, string>; hasHosts: boolean } {
  const variables: Record<string, string> = {};
  for (const name of settingNames) {
    const value = process.env[name];
    if (value) variables[name] = value;
  }
  if (es.length > 0) variables.ES_HOSTS = JSON.stringify(es);
  try {
    parseFlavour(variables.DEPLOYMENT);
    return { variables, hasHosts: parseSettings(variables).hosts.length > 0 };
  } catch (error) {
    const message = describeError(error);
    throw new UsageError(es.length > 0 ? message.replace(/^ES_HOSTS/, "--es") : message);
  }
}

function createWritableFolder(folder: string): string {
  try {
    mkdirSync(folder, { recursive: true });
    accessSync(folder, constants.W_OK);
    return folder;
  } catch (error) {
    throw new UsageError(`Cannot keep data in ${folder} (${readErrorCode(error)}). Choose another --data.`);
  }
}

/** A browser keeps tabs by origin, so the default port is fixed, and the next one is tried only when it is taken. */
async function listen(port: number | undefined, options: Omit<RuntimeOptions, "port">): Promise<Runtime> {
  const ports =
    port === undefined ? Array.from({ length: PORTS_TO_TRY }, (_, step) => DEFAULT_PORT + step) : [port];
  for (const candidate of ports) {
    try {
      const runtime = await startRuntime({ ...options, port: candidate });
      if (candidate !== ports[0]) {
        console.error(
          `Port ${DEFAULT_PORT} is in use, so this is ${candidate}. The browser keeps tabs by port.`,
        );
      }
      return runtime;
    } catch (error) {
      if (readErrorCode(error) !== "EADDRINUSE") throw error;
    }
  }
  throw new UsageError(`Port ${ports[0]} is in use. Choose another with --port, or --port 0 for any.`);
}
