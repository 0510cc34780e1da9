import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { openSandbox } from "../../cli/sandbox/sandbox.ts";
import { listen } from "./recorder.ts";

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
  const lender = await listen(async (request, response) => {
    const engine = request.url.slice(1);
    try {
      if (!clusters.has(engine)) clusters.set(engine, openSandbox({ engine, throwaway: true }));
      response.end((await clusters.get(engine)).url);
    } catch (error) {
      response.writeHead(500).end(error.message);
    }
  });
  project.provide("clusterLender", lender.url);

  return async () => {
    await lender.close();
    await Promise.allSettled([...clusters.values()].map(async (cluster) => (await cluster).close()));
    await rm(data, { recursive: true, force: true });
  };
}
