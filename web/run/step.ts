import type { Text } from "@codemirror/state";
import type { SyntaxNode } from "@lezer/common";
import { mayWrite } from "../../core/api/api.ts";
import { WRITE_IN_DOUBT } from "../../core/cluster/gateway.ts";
import { isError } from "../../core/language/diagnostic.ts";
import { listReferences, readsResponse } from "../../core/language/variables.ts";
import { toWire, type WireContext, type WireRequest } from "../../core/language/wire.ts";
import { describeError } from "../../core/text/wording.ts";
import { selectApi } from "../../definitions/api.ts";
import { WorkerError } from "../api/worker.ts";
import { toSource } from "../editor/language.ts";
import { describeOutcome } from "../response/status-badge.tsx";
import { recordRequest, saveHistory } from "../state/history.ts";
import { SignInDeclined } from "../state/session.ts";
import { sendToCluster } from "../state/worker.ts";
import { announceWriteEnded, type Failure, type Outcome, type Result, readInterruption } from "./results.ts";
import { judgeResponse } from "./verdict.ts";

const api = selectApi();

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
  /**
   * Why a read-only host would refuse this destructive request. The user is not asked about it, so the page
   * refuses it itself: the host may have been made writable since the page last heard.
   */
  refusal?: string;
}

export function isChained({ result }: Step): boolean {
  return listReferences(result.text).some(({ name }) => readsResponse(name));
}

/** Works out `step.request`, or gives the outcome that says why there is none. */
export function prepare(step: Step, document: Text, context: WireContext): Outcome | undefined {
  const { request, diagnostics } = toWire(toSource(document), step.node, { ...context, api });
  step.request = request;
  if (request) return undefined;
  const errors = diagnostics
    .filter(isError)
    .map(({ from, message }) => ({ from: from - step.node.from, message }));
  return { state: "invalid", errors };
}

/** Sends a step's request to its result's host. History hears of it before it leaves, and when it ends. */
export async function exchange(
  step: Step,
  request: WireRequest,
  context: WireContext,
  signal: AbortSignal,
): Promise<Outcome> {
  const { result, refusal } = step;
  const time = Date.now();
  const recordEnding = recordRequest({ text: result.text, host: result.host, time });
  if (isWrite(request)) await saveHistory();

  let outcome: Outcome;
  if (signal.aborted) outcome = { state: "skipped", because: readInterruption(signal) };
  else if (refusal) outcome = { state: "failed", message: refusal, isRefused: true };
  else outcome = await outcomeOf(step, request, context, signal);

  const reply = outcome.state === "answered" ? outcome.reply : undefined;
  const { label, tone } = describeOutcome(outcome);
  const isStatusEnough = outcome.state === "answered" && outcome.verdict.label === undefined;
  recordEnding({
    status: reply?.status,
    label: isStatusEnough ? undefined : label,
    tone,
    milliseconds: reply?.milliseconds ?? Date.now() - time,
  });
  if (isWrite(request)) announceWriteEnded(result.host ?? "");
  return outcome;
}

async function outcomeOf(
  { node, result: { text, host, outcome } }: Step,
  request: WireRequest,
  context: WireContext,
  signal: AbortSignal,
): Promise<Outcome> {
  try {
    const reply = await sendToCluster(request, host, signal, (arrival) => {
      outcome.value = { state: "sending", arrival };
    });
    if (!reply.complete) signal.throwIfAborted();
    const verdict = await judgeResponse({ text, node, context, request, mayWrite: isWrite(request) }, reply);
    return { state: "answered", reply, verdict };
  } catch (error) {
    if (!signal.aborted) return describeFailure(error, isWrite(request));
    return { state: "cancelled", mayWrite: isWrite(request), because: readInterruption(signal) };
  }
}

function isWrite(request: WireRequest): boolean {
  return mayWrite(request, api);
}

/** The codes of the Worker's own faults that come up before it contacts the cluster. */
const BEFORE_SENDING = ["sandbox_failed", "bad_configuration", "access_keys_unavailable"];

/** What it means that no response came. A write is in doubt unless it is known not to have arrived. */
export function describeFailure(error: unknown, mayWrite: boolean): Failure {
  const message = describeError(error);
  const { code = "", status = 0 } = error instanceof WorkerError ? error : {};
  const isTurnedAway = status >= 400 && status < 500;
  const isRefused =
    error instanceof SignInDeclined ||
    BEFORE_SENDING.includes(code) ||
    (isTurnedAway && code !== "unexpected_reply");
  const saysDoubt = message.includes(WRITE_IN_DOUBT);
  // Only the Worker knows whether the connection to the cluster failed before the request could leave.
  const isInDoubt = mayWrite && !isRefused && !isTurnedAway && (code !== "unreachable" || saysDoubt);
  return {
    state: "failed",
    message: isInDoubt && !saysDoubt ? `${message} ${WRITE_IN_DOUBT}` : message,
    isRefused,
    isInDoubt,
    isOffline: code === "network",
  };
}
