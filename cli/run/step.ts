import type { SyntaxNode } from "@lezer/common";
import type { Problem } from "../../core/language/problem.ts";
import { sourcePosition } from "../../core/language/source-map.ts";
import { toWire, type WireContext } from "../../core/language/wire.ts";
import type { Reply } from "../cluster/client.ts";
import type { Connection } from "../cluster/connection.ts";
import { Refused } from "../cluster/outgoing.ts";
import { faultIn } from "./fault.ts";
import type { Output } from "./output.ts";
import type { Report } from "./report.ts";
import type { Script } from "./script.ts";

export interface Session {
  /** Connects on first use, so that a file with nothing to send starts no sandbox. */
  connection(): Promise<Connection>;
  output: Output;
  report: Report;
}

export interface Outcome {
  failed: boolean;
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
  const say = (severity: Problem["severity"], message: string, from = node.from): void =>
    report.problem(script, { from, severity, message });

  const { request, problems } = toWire(script.text, node, context);
  for (const problem of problems) report.problem(script, problem);
  if (!request) {
    report.status(script, node.from, "not sent");
    return { failed: true };
  }

  const title = `${request.method} ${request.path}`;
  const connection = await session.connection();
  const started = performance.now();
  let reply: Reply;
  try {
    reply = await connection.send(request);
  } catch (error) {
    if (!(error instanceof Refused)) {
      report.status(script, node.from, `${title}  no reply`);
      throw error;
    }
    say("error", error.message);
    report.status(script, node.from, "not sent");
    return { failed: true };
  }

  const milliseconds = Math.round(performance.now() - started);
  report.status(script, node.from, `${title}  ${reply.status} ${reply.statusText}  ${milliseconds} ms`);
  for (const warning of reply.warnings) report.status(script, node.from, `warning: ${warning}`);
  const received = await output.print(reply, { keep: script.chains || reply.status >= 400 });
  const fault = faultIn(request, reply, received);
  if (fault) {
    const { place } = fault;
    // In NDJSON a cluster counts lines from the start of each document, and does not say of which.
    const isOneDocument = request.body?.indexOf("\n") === (request.body?.length ?? 0) - 1;
    const position =
      place && isOneDocument
        ? sourcePosition(script.text, node, context, place.line, place.column)
        : undefined;
    say("error", fault.message, position);
  }
  return { failed: fault !== undefined, response: received.isComplete ? received.text : undefined };
}
