import { beforeAll, describe, inject, test } from "vitest";
import { ENGINE_NAMES, type EngineName } from "../../cli/sandbox/engines.ts";
import { findTools } from "../../cli/sandbox/tools.ts";

export interface Cluster {
  /** Without a trailing slash. Known inside tests and hooks, not while they are being declared. */
  url: string;
  engine: EngineName;
}

const obstacle = await findTools({ needsMaven: true }).then(
  () => undefined,
  (error) => error.message,
);

/** For tests that start a sandbox of their own. Without Java or Maven they skip loudly, or fail in CI. */
export function describeWithJava(title: string, declare: () => void) {
  if (obstacle === undefined) {
    describe(title, declare);
  } else if (process.env.CI) {
    test(title, () => {
      throw new Error(obstacle);
    });
  } else {
    process.stderr.write(`\nSKIPPED: ${title}\n${obstacle}\n`);
    describe.skip(title, declare);
  }
}

/** Declares tests on a cluster that the whole run shares, so they must use index names of their own. */
export function describeCluster(
  title: string,
  declare: (cluster: Cluster) => void,
  engine: EngineName = "opensearch",
) {
  describeWithJava(`${title} (${engine})`, () => {
    const cluster = { url: "", engine };
    beforeAll(async () => {
      const response = await fetch(`${inject("clusterLender")}/${engine}`);
      const answer = await response.text();
      if (!response.ok) throw new Error(answer);
      cluster.url = answer;
    });
    declare(cluster);
  });
}

/** Declares the same tests once for each engine. */
export function describeEngines(title: string, declare: (cluster: Cluster) => void) {
  for (const engine of ENGINE_NAMES) describeCluster(title, declare, engine);
}
