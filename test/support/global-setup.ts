import { once } from "node:events";
import { mkdtemp, rm } from "node:fs/promises";
import { createServer } from "node:http";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { openSandbox } from "../../cli/sandbox/sandbox.ts";

/**
 * Keeps the run away from the user's data and clusters, and lends out one cluster an engine.
 * A cluster starts when a test file first asks for it, and stops with the run.
 */
export default async function setUp(project) {
  const data = await mkdtemp(join(tmpdir(), "searchpad-test-"));
  process.env.XDG_DATA_HOME = data;
  delete process.env.ES_HOSTS;
  delete process.env.DEPLOYMENT;

  const clusters = new Map();
  const lender = createServer(async (request, response) => {
    const engine = request.url.slice(1);
    try {
      if (!clusters.has(engine)) clusters.set(engine, openSandbox({ engine, throwaway: true }));
      response.end((await clusters.get(engine)).url);
    } catch (error) {
      response.writeHead(500).end(error.message);
    }
  });
  await once(lender.listen(0, "127.0.0.1"), "listening");
  project.provide("clusterLender", `http://127.0.0.1:${lender.address().port}`);

  return async () => {
    lender.close();
    await Promise.allSettled([...clusters.values()].map(async (cluster) => (await cluster).close()));
    await rm(data, { recursive: true, force: true });
  };
}
