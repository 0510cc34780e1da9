import { startRuntime } from "../../cli/serve/runtime.ts";

export interface ServerOptions {
  env?: Record<string, string>;
  /** A folder that keeps KV between servers. */
  data?: string;
  /** Leaves out what `searchpad serve` adds, so that the Worker behaves as on Cloudflare. */
  deployed?: boolean;
}

/** The built Worker and page on workerd. `url` has no trailing slash. */
export async function startServer({ env = {}, data, deployed = false }: ServerOptions = {}) {
  const runtime = await startRuntime({ port: 0, variables: env, dataFolder: data, loopback: !deployed });
  return { url: new URL(runtime.url).origin, close: runtime.close };
}
