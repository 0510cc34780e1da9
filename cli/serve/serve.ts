import { accessSync, constants, mkdirSync } from "node:fs";
import { join } from "node:path";
import open from "open";
import { parseFlavour } from "../../core/api/engine.ts";
import { parseSettings, settingNames } from "../../core/deployment/settings.ts";
import { describeError } from "../../core/text/wording.ts";
import { EXIT, Failure, readErrorCode } from "../failure.ts";
import { defaultDataFolder } from "../folders.ts";
import { STOP_SIGNALS } from "../interruption.ts";
import type { EngineName } from "../sandbox/engines.ts";
import { createBackgroundSandbox } from "./background-sandbox.ts";
import { type Runtime, type RuntimeOptions, startRuntime } from "./runtime.ts";

interface ServerOptions {
  es: string[];
  port?: number;
  data?: string;
  sandbox: EngineName;
  sandboxConfig?: string;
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
  const dataFolder = options.data ?? defaultDataFolder();
  const sandbox = hasHosts
    ? undefined
    : createBackgroundSandbox({ engine: options.sandbox, dataFolder, configFolder: options.sandboxConfig });
  const shares = createWritableFolder(join(dataFolder, "shares"));
  // The handlers come first, so that a signal during the start cleans up too.
  const untilClosed = closeOnSignal(() =>
    Promise.allSettled([sandbox?.close(), starting.then((started) => started.close())]),
  );
  const starting = listen(options.port, { variables, dataFolder: shares, loopback: true, sandbox });
  const runtime = await starting.finally(untilClosed);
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
    throw new Failure(EXIT.usage, es.length > 0 ? message.replace(/^ES_HOSTS/, "--es") : message);
  }
}

function createWritableFolder(folder: string): string {
  try {
    mkdirSync(folder, { recursive: true });
    accessSync(folder, constants.W_OK);
    return folder;
  } catch (error) {
    throw new Failure(
      EXIT.usage,
      `Cannot keep data in ${folder} (${readErrorCode(error)}). Choose another --data.`,
    );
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
  throw new Failure(
    EXIT.usage,
    `Port ${ports[0]} is in use. Choose another with --port, or --port 0 for any.`,
  );
}

/** Returns a function to await before going on, which never resolves once a signal has come. */
function closeOnSignal(close: () => Promise<unknown>): () => Promise<never> | undefined {
  let closing: Promise<never> | undefined;
  for (const signal of STOP_SIGNALS) {
    process.on(signal, () => {
      // One Ctrl+C arrives several times: from the terminal, from npm and from the bin.
      closing ??= close().then(() => process.exit(EXIT.success));
    });
  }
  return () => closing;
}
