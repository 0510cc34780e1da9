import { WRITE_IN_DOUBT } from "../../core/cluster/gateway.ts";
import { isError } from "../../core/language/diagnostic.ts";
import type { WireContext } from "../../core/language/wire.ts";
import { selectApi } from "../../definitions/api.ts";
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

const api = selectApi();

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
  const context = { variables: parseAssignments("--var", options.var), api };
  const scripts = (await readInputs(files)).map((input) => scriptOf(input, context));

  const report = new Report();
  for (const script of scripts) {
    for (const diagnostic of script.diagnostics) report.diagnostic(script, diagnostic);
    if (script.requests.length === 0) report.line(`${script.name}: warning: The file has no requests.`);
  }
  const hasErrors = scripts.some((script) => script.diagnostics.some(isError));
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
  const total = scripts.reduce((sum, script) => sum + script.requests.length, 0);
  const session: Session = { connection, output: new Output(), report, unsent: total };
  reportInterruption(session, total);
  try {
    const isSuccess = await runScripts(session, scripts, context, bail);
    return isSuccess && !hasErrors ? EXIT.success : EXIT.failed;
  } catch (error) {
    if (session.unsent < total) reportStop(session, total, "Stopped");
    throw error;
  } finally {
    await opened?.close();
  }
}

/** Resolves to whether every request was sent and none failed. */
async function runScripts(
  session: Session,
  scripts: Script[],
  context: WireContext,
  bail: boolean,
): Promise<boolean> {
  const total = session.unsent;
  let failures = 0;
  for (const script of scripts) {
    let previousResponse: string | undefined;
    for (const node of script.requests) {
      const outcome = await runStep(session, script, node, { ...context, previousResponse });
      previousResponse = outcome.response;
      if (outcome.failed) failures += 1;
      if (outcome.failed && bail) {
        reportStop(session, total, "Stopped because of --bail");
        return false;
      }
      // A later request may rely on the write, as a DELETE of the source relies on a reindex.
      if (outcome.isInDoubt && session.unsent > 0) {
        reportStop(session, total, "Stopped because the outcome of a write is unknown");
        return false;
      }
    }
  }
  if (failures > 0 && total > 1) session.report.line(`${failures} of ${total} requests failed.`);
  return failures === 0;
}

function reportStop({ report, unsent }: Session, total: number, why: string): void {
  if (unsent > 0) report.line(`${why}: ${unsent} of ${total} requests not sent.`);
}

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

/** On a signal, says what was under way and what was not sent. The process then dies of that signal. */
function reportInterruption(session: Session, total: number): void {
  function interrupt(signal: NodeJS.Signals): void {
    const { inFlight, report } = session;
    if (inFlight) {
      const doubt = inFlight.mayWrite ? ` The cluster may still be working on it. ${WRITE_IN_DOUBT}` : "";
      report.status(inFlight.script, inFlight.from, `${inFlight.title}  interrupted.${doubt}`);
    }
    reportStop(session, total, "Interrupted");
    for (const name of SIGNALS) process.off(name, interrupt);
    process.kill(process.pid, signal);
  }
  for (const name of SIGNALS) process.prependListener(name, interrupt);
}
