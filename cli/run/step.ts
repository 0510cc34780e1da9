import { StringDecoder } from "node:string_decoder";
import { setImmediate } from "node:timers/promises";
import type { SyntaxNode } from "@lezer/common";
import { mayWrite } from "../../core/api/api.ts";
import { formatTarget } from "../../core/api/router.ts";
import { WRITE_IN_DOUBT, withDoubt } from "../../core/cluster/gateway.ts";
import { toWire, type WireContext } from "../../core/language/wire.ts";
import { Judge, type Verdict } from "../../core/run/judge.ts";
import { selectApi } from "../../definitions/api.ts";
import type { Reply } from "../cluster/client.ts";
import type { Connection } from "../cluster/connection.ts";
import { Refused } from "../cluster/outgoing.ts";
import { withoutCredentials } from "../failure.ts";
import type { Output } from "./output.ts";
import type { Report } from "./report.ts";
import type { Script } from "./script.ts";

const api = selectApi();

export interface Session {
  /** Connects on first use, so that a file with nothing to send starts no sandbox. */
  connection(): Promise<Connection>;
  output: Output;
  report: Report;
  /** How many requests have not had their turn. */
  unsent: number;
  /** The request that has left, until its response has ended. */
  inFlight?: { script: Script; from: number; title: string; mayWrite: boolean } | undefined;
}

export interface Outcome {
  failed: boolean;
  /** It may write, and nothing shows whether it has. */
  isInDoubt?: boolean;
  /** What the next request's `${body.…}` reads. */
  response?: string | undefined;
}

/** Sends one request of a script, and prints its response and all that is to be said about it. */
export async function runStep(
  session: Session,
  script: Script,
  node: SyntaxNode,
  context: WireContext,
): Promise<Outcome> {
  const { output, report } = session;
  const { request, diagnostics } = toWire(script.text, node, context);
  for (const diagnostic of diagnostics) report.diagnostic(script, diagnostic);
  if (!request) {
    session.unsent -= 1;
    report.status(script, node.from, "not sent");
    return { failed: true };
  }

  const title = `${request.method} ${formatTarget(request)}`;
  const text = script.text.slice(node.from, node.to);
  const sent = {
    text,
    context,
    node,
    request,
    mayWrite: mayWrite(request, api),
  };
  const connection = await session.connection();
  if (sent.mayWrite) await receiveSignals();
  session.unsent -= 1;
  session.inFlight = { script, from: node.from, title, mayWrite: sent.mayWrite };
  const started = performance.now();
  let reply: Reply;
  try {
    reply = await connection.send(request);
  } catch (error) {
    session.inFlight = undefined;
    if (!(error instanceof Refused)) {
      report.status(script, node.from, `${title}  no reply`);
      throw error;
    }
    report.diagnostic(script, { from: node.from, severity: "error", message: error.message });
    report.status(script, node.from, "not sent");
    return { failed: true };
  }

  const milliseconds = Math.round(performance.now() - started);
  report.status(script, node.from, `${title}  ${reply.status} ${reply.statusText}  ${milliseconds} ms`);
  for (const warning of reply.warnings) report.status(script, node.from, `warning: ${warning}`);
  const judge = new Judge(sent, reply, { api });
  const decoder = new StringDecoder();
  const received = await output.print(reply, script.chains, (chunk) => {
    if (judge.needsMore) judge.write(decoder.write(chunk));
  });
  session.inFlight = undefined;
  const verdict = judge.verdict(received.isComplete);
  reportVerdict(report, script, node.from, verdict, describeError(verdict, reply, received.isComplete));
  return {
    failed: verdict.kind === "failed",
    isInDoubt: verdict.isInDoubt,
    response: received.isComplete ? received.text : undefined,
  };
}

/** Lets a Ctrl+C that came while Node was busy end the run. Two turns of the event loop include a poll for it. */
async function receiveSignals(): Promise<void> {
  await setImmediate();
  await setImmediate();
}

/** Why the request as a whole failed, if it did. */
function describeError(verdict: Verdict, reply: Reply, isComplete: boolean): string | undefined {
  if (!isComplete) return "The reply was cut off before its end.";
  if (verdict.gateway) return verdict.gateway;
  if (verdict.reason) return [verdict.errorType, verdict.reason].filter(Boolean).join(": ");
  if (verdict.kind !== "failed" || reply.status < 300) return undefined;
  return `The cluster answered ${reply.status} ${reply.statusText}`.trimEnd();
}

/** `start` is the request's position in its script. */
function reportVerdict(
  report: Report,
  script: Script,
  start: number,
  verdict: Verdict,
  error?: string,
): void {
  const { range, shortfalls = [], items, isInDoubt } = verdict;
  if (error) {
    const message = isInDoubt ? withDoubt(error) : error;
    report.diagnostic(script, { from: start + (range?.from ?? 0), severity: "error", message });
  }
  for (const message of shortfalls) report.status(script, start, `warning: ${withoutCredentials(message)}`);
  if (isInDoubt && !error) report.status(script, start, `warning: ${WRITE_IN_DOUBT}`);
  if (!items) return;

  const severity = verdict.kind === "failed" ? "error" : "warning";
  const rest = items.count > items.listed.length ? ` The first ${items.listed.length} are listed.` : "";
  report.status(script, start, `${severity}: ${items.summary}.${rest}`);
  for (const item of items.listed) {
    const message = `${severity}: ${item.name}: ${withoutCredentials(item.reason)}`;
    report.status(script, start + (item.range?.from ?? 0), message);
  }
}
