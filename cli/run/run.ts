import { isError } from "../../core/language/problem.ts";
import type { WireContext } from "../../core/language/wire.ts";
import { findEndpoint } from "../../definitions/endpoints.ts";
import { parseAssignments } from "../assignments.ts";
import { chooseHost } from "../cluster/choice.ts";
import { type Connection, connect } from "../cluster/connection.ts";
import { EXIT, type ExitCode, Failure } from "../failure.ts";
import { readInputs } from "../input.ts";
import type { EngineName } from "../sandbox/engines.ts";
import { Output } from "./output.ts";
import { Report } from "./report.ts";
import { type Script, scriptOf } from "./script.ts";
import { runStep, type Session } from "./step.ts";

export interface RunOptions {
  es?: string[];
  var?: string[];
  bail?: boolean;
  data?: string;
  sandbox: EngineName;
  sandboxConfig?: string;
}

/** `searchpad run`. */
export async function run(files: string[], options: RunOptions): Promise<ExitCode> {
  const { es = [], bail = false } = options;
  if (es.length > 1) throw new Failure(EXIT.usage, "run sends to one cluster. Give --es once.");
  const host = chooseHost(es[0]);
  const context = { variables: parseAssignments("--var", options.var), findEndpoint };
  const scripts = (await readInputs(files)).map((input) => scriptOf(input, context));

  const report = new Report();
  for (const script of scripts) {
    for (const problem of script.problems) report.problem(script, problem);
    if (script.requests.length === 0) report.line(`${script.name}: warning: The file has no requests.`);
  }
  const hasErrors = scripts.some((script) => script.problems.some(isError));
  if (hasErrors && bail) {
    report.line("Nothing was sent, because of --bail.");
    return EXIT.failed;
  }

  let opened: Connection | undefined;
  async function connection(): Promise<Connection> {
    opened ??= await connect(host, {
      engine: options.sandbox,
      dataFolder: options.data,
      configFolder: options.sandboxConfig,
      onProgress: (message) => report.line(message),
    });
    return opened;
  }
  try {
    const failures = await runScripts({ connection, output: new Output(), report }, scripts, context, bail);
    return failures > 0 || hasErrors ? EXIT.failed : EXIT.success;
  } finally {
    await opened?.close();
  }
}

/** Resolves to the number of requests that failed. */
async function runScripts(
  session: Session,
  scripts: Script[],
  context: WireContext,
  bail: boolean,
): Promise<number> {
  const total = scripts.reduce((sum, script) => sum + script.requests.length, 0);
  let left = total;
  let failures = 0;
  for (const script of scripts) {
    let previousResponse: string | undefined;
    for (const node of script.requests) {
      const outcome = await runStep(session, script, node, { ...context, previousResponse });
      previousResponse = outcome.response;
      left -= 1;
      if (outcome.failed) failures += 1;
      if (outcome.failed && bail) {
        if (left > 0)
          session.report.line(`Stopped because of --bail: ${left} of ${total} requests not sent.`);
        return failures;
      }
    }
  }
  if (failures > 0 && total > 1) session.report.line(`${failures} of ${total} requests failed.`);
  return failures;
}
