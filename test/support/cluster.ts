import { beforeAll, inject } from "vitest";
import { ENGINE_NAMES, type EngineName } from "../../cli/sandbox/engines.ts";
import { findTools } from "../../cli/sandbox/tools.ts";
import { describeUnless } from "./command.ts";
import { borrow } from "./lender.ts";

export interface Cluster {
  /** Without a trailing slash. Known inside tests and hooks, not while they are being declared. */
  url: string;
  engine: EngineName;
}

type Declare = (cluster: Cluster) => void;

const missingTools = await findTools({ needsMaven: true }).then(
  () => undefined,
  (error) => error.message,
);

/** For tests that start a sandbox of their own. Each start costs about 10 s of CPU. */
export function describeWithJava(title: string, declare: () => void) {
  describeUnless(missingTools, title, declare);
}

/** Declares tests on a cluster that the whole run shares, so they must use index names of their own. */
export function describeCluster(title: string, declare: Declare, engine: EngineName = "opensearch") {
  describeBorrowed("shared", title, declare, engine);
}

/** Declares the same tests once for each engine. */
export function describeEngines(title: string, declare: Declare) {
  for (const engine of ENGINE_NAMES) describeCluster(title, declare, engine);
}

/** Declares tests that have a cluster to themselves. It is empty before the first, and has `path.repo` set. */
export function describeEmptyCluster(title: string, declare: Declare, engine: EngineName = "opensearch") {
  describeBorrowed("empty", title, declare, engine);
}

function describeBorrowed(kind: "shared" | "empty", title: string, declare: Declare, engine: EngineName) {
  describeWithJava(`${title} (${engine})`, () => {
    const cluster = { url: "", engine };
    beforeAll(async () => {
      const { value, release } = await borrow(inject("lender"), `${kind}/${engine}`);
      cluster.url = value;
      return release;
    });
    declare(cluster);
  });
}
