import { selectApi } from "../../definitions/api.ts";
import { chooseHost } from "../cluster.ts";
import { type ExitCode, interruptible, UsageError } from "../failure.ts";
import { parseAssignments } from "../input.ts";
import { github, json, junit } from "../reporters/formats.ts";
import type { ReporterName } from "../reporters/reporter.ts";
import { text } from "../reporters/text.ts";
import type { SandboxFlags } from "../sandbox/engines.ts";
import { printableName } from "../terminal.ts";
import { TestCluster } from "./cluster.ts";
import { checkPaths, findPages, loadPages, PAGE_KINDS } from "./files.ts";
import { readSetups } from "./steps/setups.ts";
import { Progress, runSuite } from "./suite.ts";
import { watch } from "./watch.ts";

const REPORTERS = { text, json, junit, github };

export interface TestOptions extends SandboxFlags {
  es?: string[];
  wipe?: boolean;
  setups?: string[];
  attribute?: string[];
  list?: boolean;
  watch?: boolean;
  reporter: ReporterName;
}

/** `searchpad test`. */
export async function test(paths: string[], options: TestOptions): Promise<ExitCode> {
  const es = takeOne("--es", options.es);
  const setupsFile = takeOne("--setups", options.setups);
  // Tests wipe their cluster, so one that is merely set in the environment is never chosen.
  const host = es === undefined ? undefined : chooseHost(es);
  if (es !== undefined && !host) throw new UsageError("--es needs the URL of a cluster.");
  const attributes = parseAssignments("--attribute", options.attribute);
  await checkPaths(paths);

  return interruptible(async (signal) => {
    const progress = new Progress();
    const onProgress = (message: string): void => progress.note(message);
    const cluster = new TestCluster({
      host,
      api: selectApi(),
      isExpendable: options.wipe ?? false,
      sandbox: { engine: options.sandbox, configFolder: options.sandboxConfig, onProgress },
      signal,
    });
    const reporter = REPORTERS[options.reporter];
    const suite = { cluster: options.list ? undefined : cluster, reporter, progress, signal };

    async function configure(): Promise<void> {
      const setups = setupsFile === undefined ? undefined : await readSetups(setupsFile);
      cluster.sessionOptions = { attributes, setups };
    }

    try {
      await configure();
      if (options.watch) return await watch(suite, { paths, setupsFile, configure });
      const files = await findPages(paths);
      if (files.length === 0) {
        throw new UsageError(
          `No tests found: no file in ${printableName(paths.join(", "))} ends in ${PAGE_KINDS}.`,
        );
      }
      return await runSuite(suite, await loadPages(files));
    } finally {
      progress.clear();
      await cluster.close();
    }
  });
}

function takeOne(flag: string, values: string[] = []): string | undefined {
  if (values.length > 1) throw new UsageError(`Give ${flag} once.`);
  return values[0];
}
