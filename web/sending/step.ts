import type { Text } from "@codemirror/state";
import type { SyntaxNode } from "@lezer/common";
import { messageOf } from "../../core/error-message.ts";
import { mayWrite, WRITE_IN_DOUBT } from "../../core/gateway.ts";
import { isError } from "../../core/language/problem.ts";
import { readsResponse, referencesIn } from "../../core/language/variables.ts";
import { toWire, type WireContext, type WireRequest } from "../../core/language/wire.ts";
import { findEndpoint } from "../../definitions/endpoints.ts";
import { sendToCluster } from "../api/proxy.ts";
import { WorkerError } from "../api/worker.ts";
import { sourceOf } from "../editor/source.ts";
import { announceAnswered, type Outcome, type Result } from "../state/results.ts";
import { judgeResponse } from "./verdict.ts";

/** One request of a job. */
export interface Step {
  node: SyntaxNode;
  result: Result;
  /** What it sends, from when that is known. */
  request?: WireRequest;
  /** The response before it, if it reads that. */
  previous?: Blob;
  /** The user agreed to this very request. */
  isApproved?: boolean;
}

export function isChained({ result }: Step): boolean {
  return referencesIn(result.text).some(({ name }) => readsResponse(name));
}

/** Works out `step.request`, or gives the outcome that says why there is none. */
export function prepare(step: Step, document: Text, context: WireContext): Outcome | undefined {
  const { request, problems } = toWire(sourceOf(document), step.node, { ...context, findEndpoint });
  step.request = request;
  if (request) return undefined;
  const errors = problems
    .filter(isError)
    .map(({ from, message }) => ({ from: from - step.node.from, message }));
  return { state: "invalid", errors };
}

/** Sends a request to `result.host`, and tells the history of it. */
export async function exchange(
  result: Result,
  request: WireRequest,
  context: WireContext,
  signal: AbortSignal,
): Promise<Outcome> {
  const time = Date.now();
  const outcome = await outcomeOf(result, request, context, signal);
  const reply = outcome.state === "answered" ? outcome.reply : undefined;
  const milliseconds = reply?.milliseconds ?? Date.now() - time;
  announceAnswered(
    { text: result.text, host: result.host ?? "", status: reply?.status, milliseconds, time },
    isWrite(request),
  );
  return outcome;
}

/** The codes of errors that are not the Worker's own answer. */
const LOST = ["network", "unexpected_reply"];

async function outcomeOf(
  { text, host, outcome }: Result,
  request: WireRequest,
  context: WireContext,
  signal: AbortSignal,
): Promise<Outcome> {
  try {
    const reply = await sendToCluster(request, host, signal, (arrival) => {
      outcome.value = { state: "sending", arrival };
    });
    if (!reply.complete) signal.throwIfAborted();
    const verdict = await judgeResponse({ text, context, request, mayWrite: isWrite(request) }, reply);
    return { state: "answered", reply, verdict };
  } catch (error) {
    const isRefused = error instanceof WorkerError && error.status < 500 && !LOST.includes(error.code);
    if (!signal.aborted) return { state: "failed", message: failureOf(request, error), isRefused };
    return { state: "cancelled", mayWrite: !findEndpoint(request.path, request.method)?.readOnly };
  }
}

function isWrite({ method, path }: WireRequest): boolean {
  return mayWrite(method, path, findEndpoint);
}

/** The Worker says itself when a write is in doubt, unless its answer is what got lost. */
function failureOf(request: WireRequest, error: unknown): string {
  const isLost =
    error instanceof WorkerError &&
    (error.code === "network" || (error.code === "unexpected_reply" && error.status >= 500));
  return isLost && isWrite(request) ? `${messageOf(error)} ${WRITE_IN_DOUBT}` : messageOf(error);
}
