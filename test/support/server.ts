import { startRuntime } from "../../cli/serve/runtime.ts";

export interface ServerOptions {
  env?: Record<string, string>;
  /** A folder that keeps KV between servers. */
  data?: string;
  /** Leaves out what `searchpad serve` adds, so that the Worker behaves as on Cloudflare. */
  deployed?: boolean;
  /** Public proxy calls a minute, in place of more than a slow machine can send. */
  proxyRate?: number;
}

/** The built Worker and page on workerd. `url` has no trailing slash. */
export async function startServer({ env = {}, data, deployed = false, proxyRate }: ServerOptions = {}) {
  const logs: string[] = [];
  const onLog = (line: string) => {
    logs.push(line);
    if (!line.startsWith('{"event":"request"')) console.error(line);
  };
  const simple = { limit: proxyRate, period: 60 };
  const bindings = proxyRate ? { PROXY_RATE: { type: "rate-limit", namespace: "1", simple } } : {};
  const runtime = await startRuntime({
    port: 0,
    variables: env,
    dataFolder: data,
    loopback: !deployed,
    bindings,
    onLog,
  });
  return { url: new URL(runtime.url).origin, logs, close: runtime.close };
}
