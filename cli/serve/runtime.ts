import { existsSync, readFileSync } from "node:fs";
import { findPackageJSON } from "node:module";
import { dirname, join } from "node:path";
import { Miniflare, type MiniflareOptions, type WorkerOptions } from "miniflare";
import { STOP_SIGNALS } from "../failure.ts";
import { type Bindings, bindServices, type ServiceOptions } from "./services.ts";
import { isNoticeAboutFlags, startRelay, tieWorkerdToThisProcess, V8_FLAGS } from "./workerd.ts";

export interface RuntimeOptions extends ServiceOptions {
  port: number;
  /** The Worker's variables and secrets. */
  variables: Record<string, string>;
  /** Runs the Worker only for the paths of `run_worker_first`, as Cloudflare does. */
  assetsFirst?: boolean;
  /** Replaces bindings that come from wrangler.toml. */
  bindings?: Bindings;
  /** The source of a Worker to run in place of the built one. */
  script?: string;
}

export interface Runtime {
  url: string;
  /** Loads the Worker and the page from disk again, on the same port. */
  reload(): Promise<void>;
  close(): Promise<void>;
}

type WorkerConfig = WorkerOptions["config"];

/** Runs the built Worker and page on Miniflare, on loopback. */
export async function startRuntime(options: RuntimeOptions): Promise<Runtime> {
  tieWorkerdToThisProcess();
  // Miniflare takes V8's flags from the environment alone. A value that the user set wins, even an empty one.
  process.env.MINIFLARE_WORKERD_V8_FLAGS ??= V8_FLAGS;
  const miniflare = createMiniflare(buildOptions({ ...options, port: options.loopback ? 0 : options.port }));
  try {
    const port = Number((await miniflare.ready).port);
    const relay = options.loopback ? await startRelay(options.port, port) : undefined;
    return {
      url: `http://127.0.0.1:${relay?.port ?? port}/`,
      reload: () => miniflare.setOptions(buildOptions({ ...options, port })),
      close(): Promise<void> {
        relay?.close();
        return miniflare.dispose();
      },
    };
  } catch (error) {
    // Disposing frees everything, and then repeats the error of the start.
    await miniflare.dispose().catch(() => undefined);
    throw error;
  }
}

/** Miniflare's signal handlers exit at once. A program that has its own needs the time to clean up. */
function createMiniflare(options: MiniflareOptions): Miniflare {
  const earlier = STOP_SIGNALS.map((signal) => ({ signal, own: process.listeners(signal) }));
  const miniflare = new Miniflare(options);
  for (const { signal, own } of earlier.filter(({ own }) => own.length > 0)) {
    for (const listener of process.listeners(signal)) {
      if (!own.includes(listener)) process.off(signal, listener);
    }
  }
  return miniflare;
}

function buildOptions(options: RuntimeOptions): MiniflareOptions {
  const built = join(dirname(findPackageJSON(import.meta.url) ?? "."), "dist");
  const configFile = join(built, "worker/miniflare.json");
  if (!existsSync(configFile)) throw new Error("The Worker has not been built. Run npm run build.");
  const derived: WorkerConfig = JSON.parse(readFileSync(configFile, "utf8"));
  const contents = options.script ?? readFileSync(join(built, "worker/app.js"), "utf8");
  const variables: Bindings = {};
  for (const [name, value] of Object.entries(options.variables)) variables[name] = { type: "text", value };

  const config: WorkerConfig = {
    ...derived,
    manifest: {
      mainModule: "app.js",
      modulesRoot: join(built, "worker"),
      modules: { "app.js": { type: "esm", contents } },
    },
    assets: {
      ...derived.assets,
      directory: join(built, "web"),
      hasUserWorker: true,
      // Locally the Worker sees every request first, so that it refuses a foreign Host for the page too.
      runWorkerFirst: options.assetsFirst ? derived.assets?.runWorkerFirst : true,
    },
    env: { ...derived.env, ...variables, ...bindServices(options), ...options.bindings },
  };
  return {
    host: "127.0.0.1",
    port: options.port,
    cf: false,
    logRequests: false,
    handleStructuredLogs: ({ level, message }): void => {
      if (isNoticeAboutFlags(message)) return;
      const print = level === "error" || level === "warn" ? console.error : console.log;
      (options.onLog ?? print)(message);
    },
    telemetry: { enabled: false },
    // Otherwise Miniflare answers /cdn-cgi/image/ itself, by fetching the URL that follows.
    unsafeImageUrlTransformationsPassthrough: true,
    // Otherwise Miniflare announces the Worker in a file of the home folder.
    enableDevRegistry: false,
    workers: [{ config }],
  };
}
