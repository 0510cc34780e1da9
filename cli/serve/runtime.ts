import { existsSync, readFileSync } from "node:fs";
import { findPackageJSON } from "node:module";
import { dirname, join, resolve } from "node:path";
import { Miniflare, type MiniflareOptions, Response, type WorkerOptions } from "miniflare";
import type { SandboxReport } from "../../core/config.ts";
import { boundWorkerdMemory, isNoticeAboutFlags } from "./garbage-collection.ts";
import { sendUnpooled } from "./unpooled.ts";
import { tieWorkerdToThisProcess } from "./watchdog.ts";

export interface RuntimeOptions {
  port: number;
  /** The Worker's variables and secrets. */
  variables: Record<string, string>;
  /** Where KV is kept. Without it, KV ends with the runtime. */
  dataFolder?: string;
  /** Opens the Worker to callers on this machine. Without it, the Worker behaves as when deployed. */
  loopback: boolean;
  /** Runs the Worker only for the paths of `run_worker_first`, as Cloudflare does. */
  assetsFirst?: boolean;
  sandbox?: { now(): SandboxReport; settled(): Promise<SandboxReport> };
  /** Takes each line that the Worker or workerd logs. Without it, they go to the terminal. */
  onLog?(line: string): void;
  /** Replaces bindings that come from wrangler.toml. */
  bindings?: WorkerConfig["env"];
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
  boundWorkerdMemory();
  const miniflare = new Miniflare(miniflareOptions(options));
  try {
    const url = await miniflare.ready;
    return {
      url: url.href,
      reload: () => miniflare.setOptions(miniflareOptions({ ...options, port: Number(url.port) })),
      close: () => miniflare.dispose(),
    };
  } catch (error) {
    // Disposing frees everything, and then repeats the error of the start.
    await miniflare.dispose().catch(() => undefined);
    throw error;
  }
}

function miniflareOptions(options: RuntimeOptions): MiniflareOptions {
  const built = join(dirname(findPackageJSON(import.meta.url) ?? "."), "dist");
  const configFile = join(built, "worker/miniflare.json");
  if (!existsSync(configFile)) throw new Error("The Worker has not been built. Run npm run build.");
  const derived: WorkerConfig = JSON.parse(readFileSync(configFile, "utf8"));
  const contents = options.script ?? readFileSync(join(built, "worker/app.js"), "utf8");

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
    env: { ...derived.env, ...localBindings(options), ...options.bindings },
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
    resourcePersistencePath: options.dataFolder && resolve(options.dataFolder),
    workers: [{ config }],
  };
}

function localBindings({ variables, loopback, sandbox }: RuntimeOptions): WorkerConfig["env"] {
  const bindings: NonNullable<WorkerConfig["env"]> = {};
  for (const [name, value] of Object.entries(variables)) bindings[name] = { type: "text", value };
  if (loopback) bindings.UNPOOLED = { type: "node-handler", handler: sendUnpooled };
  if (loopback) bindings.LOOPBACK = { type: "json", value: true };
  if (sandbox) {
    bindings.SANDBOX = {
      type: "fetcher",
      handler: async (request: { url: string }): Promise<Response> =>
        Response.json(request.url.endsWith("/settled") ? await sandbox.settled() : sandbox.now()),
    };
  }
  return bindings;
}
