import { StringDecoder } from "node:string_decoder";
import { setImmediate } from "node:timers/promises";
import type { Api } from "../../core/api/api.ts";
import { formatTarget } from "../../core/api/router.ts";
import { Refusal, WRITE_IN_DOUBT } from "../../core/cluster/errors.ts";
import { findDiagnostics } from "../../core/language/check.ts";
import { type Diagnostic, isError } from "../../core/language/diagnostic.ts";
import { parse } from "../../core/language/parser.ts";
import { listRequests } from "../../core/language/requests.ts";
import { sliceText } from "../../core/language/source.ts";
import type { VariableValues } from "../../core/language/variables.ts";
import type { Verdict } from "../../core/run/judge.ts";
import { runRequests, type Step, type Transport } from "../../core/run/runner.ts";
import { selectApi } from "../../definitions/api.ts";
import { type Client, type ClusterResponse, chooseHost, connect } from "../cluster.ts";
import { EXIT, type ExitCode, onStopSignal, UsageError } from "../failure.ts";
import { type Input, parseAssignments, readInputs } from "../input.ts";
import type { SandboxFlags } from "../sandbox/engines.ts";
import { Output, Report } from "./output.ts";

/** In a longer text, duplicate keys are not worth the memory of a node for every token. */
const FULL_TREE_LIMIT = 2_000_000;

export interface RunOptions extends SandboxFlags {
  es?: string[];
  var?: string[];
  bail?: boolean;
}

interface Context {
  api: Api;
  variables: VariableValues;
}

/** A request file, with the diagnostics that can be found before anything is sent. */
interface Script extends Input {
  steps: Step[];
  diagnostics: Diagnostic[];
}

/** `searchpad run`. */
export async function run(files: string[], options: RunOptions): Promise<ExitCode> {
  const { es = [], bail = false } = options;
  if (es.length > 1) throw new UsageError("run sends to one cluster. Give --es once.");
  const host = chooseHost(es[0]);
  const context = { variables: parseAssignments("--var", options.var), api: selectApi() };
  const scripts = (await readInputs(files)).map((input) => parseScript(input, context));

  const report = new Report();
  for (const script of scripts) {
    for (const diagnostic of script.diagnostics) report.diagnostic(script, diagnostic);
    if (script.steps.length === 0) report.line(`${script.name}: warning: The file has no requests.`);
  }
  const hasErrors = scripts.some((script) => script.diagnostics.some(isError));
  if (hasErrors && bail) {
    report.line("Nothing was sent, because of --bail.");
    return EXIT.failed;
  }

  let connection: Client | undefined;
  // It connects on first use, so that a file with nothing to send starts no sandbox.
  async function open(): Promise<Client> {
    connection ??= await connect(host, {
      api: context.api,
      engine: options.sandbox,
      dataFolder: options.data,
      configFolder: options.sandboxConfig,
      onProgress: (message) => report.line(message),
    });
    return connection;
  }
  try {
    const isSuccess = await runScripts(scripts, { ...context, bail, report, open });
    return isSuccess && !hasErrors ? EXIT.success : EXIT.failed;
  } finally {
    await connection?.close();
  }
}

function parseScript(input: Input, context: Context): Script {
  const tree = parse(input.text, { shallow: input.text.length > FULL_TREE_LIMIT });
  const steps = listRequests(tree).map((node) => ({ node, text: sliceText(input.text, node) }));
  return { ...input, steps, diagnostics: findDiagnostics(input.text, tree, context) };
}

interface Session extends Context {
  bail: boolean;
  report: Report;
  open(): Promise<Client>;
}

/** The request that has left, until its response has ended. */
interface InFlight {
  /** Prints a status line for it. */
  say(text: string): void;
  mayWrite: boolean;
  started: number;
  hasResponse?: true;
}

/** Prints each response and all that is to be said about it. Resolves to whether all were sent and none failed. */
async function runScripts(scripts: Script[], session: Session): Promise<boolean> {
  const { api, variables, bail, report, open } = session;
  const transport = createTransport(open);
  const total = scripts.reduce((sum, script) => sum + script.steps.length, 0);
  let unsent = total;
  let failures = 0;
  let inFlight: InFlight | undefined;
  const stopsOn = (kind: Verdict["kind"]): boolean => bail && kind === "failed";

  function reportStop(why: string): void {
    if (unsent > 0) report.line(`${why}: ${unsent} of ${total} requests not sent.`);
  }

  /** Resolves to false if it cuts the run short. */
  async function runScript(script: Script): Promise<boolean> {
    const options = { source: script.text, api, variables, stopsOn };
    for await (const event of runRequests(script.steps, transport, options)) {
      if (event.type === "sending") {
        const { step, sent, diagnostics } = event;
        for (const diagnostic of diagnostics) report.diagnostic(script, diagnostic);
        await open();
        if (sent.mayWrite) await receiveSignals();
        unsent -= 1;
        const title = `${sent.request.method} ${formatTarget(sent.request)}`;
        const say = (text: string): void => report.status(script, step.node.from, `${title}  ${text}`);
        inFlight = { say, mayWrite: sent.mayWrite, started: performance.now() };
      } else if (event.type === "response" && inFlight) {
        const { status, statusText, warnings } = event.response;
        inFlight.hasResponse = true;
        inFlight.say(`${status} ${statusText}  ${Math.round(performance.now() - inFlight.started)} ms`);
        for (const warning of warnings) report.status(script, event.step.node.from, `warning: ${warning}`);
      } else if (event.type === "result") {
        const { step, sent, outcome } = event;
        inFlight = undefined;
        if (!sent) unsent -= 1;
        if (outcome.state !== "responded" || outcome.verdict.kind === "failed") failures += 1;
        report.outcome(script, step.node.from, outcome);
      } else if (event.type === "stopped") {
        const isBailing = bail && failures > 0;
        reportStop(`Stopped because ${isBailing ? "of --bail" : "the outcome of a write is unknown"}`);
        return unsent === 0 && !isBailing;
      }
    }
    return true;
  }

  const die = onStopSignal(() => {
    const doubt = inFlight?.mayWrite ? ` The cluster may still be working on it. ${WRITE_IN_DOUBT}` : "";
    inFlight?.say(`interrupted.${doubt}`);
    reportStop("Interrupted");
    die();
  });
  try {
    for (const script of scripts) if (!(await runScript(script))) return false;
  } catch (error) {
    if (!inFlight?.hasResponse) inFlight?.say("no response");
    inFlight = undefined;
    if (unsent < total) reportStop("Stopped");
    throw error;
  }
  if (failures > 0 && total > 1) report.line(`${failures} of ${total} requests failed.`);
  return failures === 0;
}

/** Reading a body prints it. Any error but a refusal ends the command. */
function createTransport(open: () => Promise<Client>): Transport<Step, ClusterResponse> {
  const output = new Output();
  return {
    send: async ({ request }) => (await open()).send(request),
    read(response, judge, isNeeded) {
      const decoder = new StringDecoder();
      return output.receive(response, isNeeded, (chunk) => {
        if (judge.needsMore) judge.write(decoder.write(chunk));
      });
    },
    describeFailure(error) {
      if (!(error instanceof Refusal)) throw error;
      return { message: error.message, isRefused: true };
    },
  };
}

/** Lets a Ctrl+C that came while Node was busy end the run. Two turns of the event loop include a poll for it. */
async function receiveSignals(): Promise<void> {
  await setImmediate();
  await setImmediate();
}
