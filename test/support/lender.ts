// The lender is a loopback server in Vitest's main process. It starts each costly thing when a test file first asks
// for it, and stops them all with the run.
import { once } from "node:events";
import { mkdirSync, writeFileSync } from "node:fs";
import { get } from "node:http";
import { join } from "node:path";
import { findChromium, HEADLESS_SHELL_NAMES } from "./chromium.ts";
import { listen } from "./recorder.ts";

/** Every test may use a `shared` cluster at any time. An `empty` one goes to one borrower at a time. */
type Loan = "chromium" | `${"shared" | "empty"}/${string}`;

/** Gives a cluster's URL, or Chromium's launch options as JSON. `release` also happens if this process dies. */
export async function borrow(lenderUrl: string, loan: Loan) {
  const [response] = await once(get(`${lenderUrl}/${loan}`, { agent: false }), "response");
  const value = String((await once(response, "data"))[0]);
  if (response.statusCode !== 200) throw new Error(value);
  return { value, release: () => void response.destroy() };
}

export async function startLender(folder: string) {
  const configFolder = join(folder, "config");
  mkdirSync(configFolder);
  writeFileSync(join(configFolder, "opensearch.yml"), "path.repo: [repo]\n");
  const sandboxes = new Map();
  const queues = new Map();
  let chromium: Promise<object> | undefined;

  async function startOnce(kind: string, engine: string): Promise<string> {
    const { openSandbox } = await import("../../cli/sandbox/sandbox.ts");
    const key = `${kind}/${engine}`;
    const options = { engine, throwaway: true, configFolder: kind === "empty" ? configFolder : undefined };
    if (!sandboxes.has(key)) sandboxes.set(key, openSandbox(options));
    return (await sandboxes.get(key)).url;
  }

  const server = await listen(async (request, response) => {
    const [, kind, engine] = request.url.split("/");
    try {
      if (kind === "chromium") {
        chromium ??= findChromium(HEADLESS_SHELL_NAMES);
        return response.end(JSON.stringify(await chromium));
      }
      if (kind === "shared") return response.end(await startOnce(kind, engine));
      const earlierBorrowers = queues.get(engine);
      queues.set(engine, Promise.all([earlierBorrowers, once(response, "close")]));
      await earlierBorrowers;
      const url = await startOnce(kind, engine);
      await removeEverything(url);
      // The loan lasts until the borrower closes this response.
      return response.write(url);
    } catch (error) {
      return response.writeHead(500).end(error.message);
    }
  });

  return {
    url: server.url,
    async close() {
      await server.close();
      await Promise.allSettled([...sandboxes.values()].map(async (sandbox) => (await sandbox).close()));
    },
  };
}

/** This does not use Searchpad's own wipe, because tests of that wipe start from its result. */
async function removeEverything(url: string): Promise<void> {
  async function call(method: string, path: string, body?: object) {
    const headers = { "content-type": "application/json" };
    const response = await fetch(`${url}/${path}`, { method, headers, body: JSON.stringify(body) });
    return response.json();
  }
  await call("PUT", "_cluster/settings", { persistent: { "*": null }, transient: { "*": null } });
  const { metadata } = await call("GET", "_cluster/state/metadata");
  const kinds = ["_index_template", "_component_template", "_template", "_ingest/pipeline", "_snapshot"];
  const paths = [
    ...(metadata.data_stream ? ["_data_stream/*"] : []),
    "*?expand_wildcards=all",
    ...kinds.map((kind) => `${kind}/*`),
    ...Object.keys(metadata.stored_scripts ?? {}).map((id) => `_scripts/${encodeURIComponent(id)}`),
  ];
  for (const path of paths) {
    const { error, status } = await call("DELETE", path);
    if (error && status !== 404) throw new Error(`DELETE ${path} failed: ${JSON.stringify(error)}`);
  }
}
