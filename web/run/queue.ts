/** Turns the events of the runner into results, History entries and questions. It loads with the first run. */

import { batch } from "@preact/signals";
import type { Api } from "../../core/api/api.ts";
import { type Danger, findDanger } from "../../core/api/danger.ts";
import { findRefusal } from "../../core/api/policy.ts";
import { isError } from "../../core/language/diagnostic.ts";
import type { WireRequest } from "../../core/language/wire.ts";
import type { SentRequest } from "../../core/run/judge.ts";
import { isChained, type RunEvent, runRequests, type Step, type StopReason } from "../../core/run/runner.ts";
import { describeError } from "../../core/text/wording.ts";
import type { ClusterResponse } from "../api/proxy.ts";
import { toSource } from "../editor/language.ts";
import { describeOutcome, toResponded } from "./outcome.ts";
import {
  findResponded,
  type Interruption,
  type Outcome,
  type Result,
  type SkipReason,
  type TabResults,
} from "./results.ts";
import type { Plan, Run, RunServices } from "./run.ts";
import { createTransport } from "./transport.ts";

export interface PageStep extends Step {
  result: Result;
  /** The user agreed to this destructive request. */
  isApproved?: boolean;
  /** Why the page itself refuses to send the request. */
  refusal?: string | undefined;
}

/** One pass of a run over its requests: all of them at first, and the refused ones in a retry. */
export interface Job {
  run: Run;
  plan: Plan;
  results: TabResults;
  services: RunServices;
  host: string | undefined;
  api: Api;
  steps: PageStep[];
  isRetry?: boolean;
}

interface StepRequest {
  step: PageStep;
  request: WireRequest;
}

export interface Risk extends StepRequest {
  danger: Danger;
}

type ResultEvent = Extract<RunEvent<PageStep, ClusterResponse>, { type: "result" }>;

/** Showing a body costs more than sending a quick request, so the pane follows no faster than this. */
const FOLLOW_INTERVAL_MS = 100;

export async function sendJob(job: Job, signal: AbortSignal): Promise<void> {
  const { plan, results, services, host, api, steps } = job;
  const hadCredentials = services.credentials.byHost.peek().has(host ?? "");
  // An id that was read from one cluster may name something else in another.
  const previous = results.previousHost === host ? results.previousResponse : undefined;
  const pane = createPaneFollower(job);
  const events = runRequests(steps, createTransport(job, signal), {
    source: toSource(plan.document),
    api,
    variables: plan.variables,
    previous: previous && { isComplete: true, readText: () => previous.text() },
    stopsOn: () => services.settings.stopOnFailure.peek(),
    approve: (requests) => approve(job, requests, signal),
    signal,
  });

  let recordEnding: ((outcome: Outcome) => void) | undefined;
  for await (const event of events) {
    if (event.type === "sending") recordEnding = await beginStep(job, event.step, event.sent);
    else if (event.type === "stopped") skipResults(event.skipped, toSkipReason(event.reason, signal));
    else if (event.type === "result") {
      const outcome = toOutcome(event, api, signal);
      endStep(job, event.step, outcome);
      if (event.sent) recordEnding?.(outcome);
      pane.follow(event.step.result);
    }
  }

  batch(() => {
    pane.flush();
    const refuser = steps.some(isUnauthorized) ? services.hosts.find(host) : undefined;
    if (!refuser || refuser.hasCredentials) endRetry(job);
    else results.challenge.value = { host: refuser.id, wereRefused: hadCredentials, run: job.run };
  });
  const states = new Set(steps.map(({ result }) => result.outcome.peek().state));
  const hasContact = states.has("failed") || states.has("responded");
  if (hasContact && !steps.some(isRefusedByCluster)) services.onContact(states.has("failed"));
}

/** Asks once about the destructive requests among these. Resolves to whether to go ahead. */
async function approve(
  { services, host, api }: Job,
  requests: StepRequest[],
  signal: AbortSignal,
): Promise<boolean> {
  if (!services.settings.confirmDestructive.peek()) return true;
  const summary = services.hosts.find(host);
  const risks = requests.flatMap(({ step, request }) => {
    if (step.isApproved) return [];
    const danger = findDanger(request, api);
    // The user is not asked about what a read-only host would refuse. So the page must refuse it itself,
    // because the host may have been made writable since the page read the configuration.
    step.refusal = danger && summary && findRefusal(summary, request, api)?.message;
    return danger && !step.refusal ? [{ step, request, danger }] : [];
  });
  if (risks.length === 0) return true;
  const isApproved = await services.confirm(risks, host, signal);
  for (const { step } of risks) step.isApproved = isApproved;
  return isApproved;
}

/** Writes the request to History before it leaves. Resolves to a function that records its outcome there. */
async function beginStep(
  { services, host }: Job,
  step: PageStep,
  sent: SentRequest,
): Promise<(outcome: Outcome) => void> {
  step.sent = sent;
  step.result.host = host;
  step.result.outcome.value = { state: "sending" };
  const time = Date.now();
  const recordEnding = services.history.record({ text: step.text, host, time });
  try {
    if (sent.mayWrite) await services.history.save();
  } catch (error) {
    step.refusal = describeError(error);
  }

  return (outcome) => {
    const { response, verdict } = outcome.state === "responded" ? outcome : {};
    const { label, tone } = describeOutcome(outcome);
    const isStatusEnough = verdict !== undefined && verdict.label === undefined;
    recordEnding({
      status: response?.status,
      label: isStatusEnough ? undefined : label,
      tone,
      milliseconds: response?.milliseconds ?? Date.now() - time,
    });
    if (sent.mayWrite) services.onWrite(host ?? "");
  };
}

function endStep(job: Job, step: PageStep, outcome: Outcome): void {
  step.result.outcome.value = outcome;
  if (outcome.state === "skipped") return;
  if (isRefusedByCluster(step)) job.services.onUnauthorized(job.host);
  if (step === job.steps[0] && !isUnauthorized(step)) endRetry(job);
  // After the user corrects a mistyped `${body.…}`, it still reads the last real response.
  if (outcome.state === "invalid" && isChained(step)) return;
  const isWhole = outcome.state === "responded" && outcome.response.complete;
  job.results.previousResponse = isWhole ? outcome.response.bytes : undefined;
  job.results.previousHost = job.host;
}

function toOutcome({ step, outcome }: ResultEvent, api: Api, signal: AbortSignal): Outcome {
  switch (outcome.state) {
    case "invalid": {
      const errors = outcome.diagnostics.filter(isError);
      return {
        state: "invalid",
        errors: errors.map(({ from, message }) => ({ from: from - step.node.from, message })),
      };
    }
    case "skipped":
      return { state: "skipped", because: toSkipReason(outcome.because, signal) };
    case "cancelled":
      return { ...outcome, because: readInterruption(signal) };
    case "failed":
      return outcome;
    case "responded":
      return toResponded(outcome.sent, outcome.response, outcome.verdict, api);
  }
}

function toSkipReason(reason: StopReason, signal: AbortSignal): SkipReason {
  return reason === "aborted" ? readInterruption(signal) : reason;
}

function readInterruption({ reason }: AbortSignal): Interruption {
  return reason === "left" || reason === "closed" ? reason : "cancelled";
}

function skipResults(steps: PageStep[], because: SkipReason): void {
  batch(() => {
    for (const { result } of steps) result.outcome.value = { state: "skipped", because };
  });
}

/** Makes the pane show the job's last finished result, unless something else has been sent since. */
function createPaneFollower({ results, steps }: Job): { follow(result: Result): void; flush(): void } {
  const own = new Set<Result | undefined>(steps.map(({ result }) => result));
  let last: Result | undefined;
  let timer: ReturnType<typeof setTimeout> | undefined;

  function flush(): void {
    clearTimeout(timer);
    timer = undefined;
    if (last && own.has(results.latest.peek())) results.latest.value = last;
    results.progress.value += 1;
  }

  function follow(result: Result): void {
    last = result;
    timer ??= setTimeout(flush, FOLLOW_INTERVAL_MS);
  }

  return { follow, flush };
}

/** A request with an Authorization line of its own does not count, because it would ignore typed credentials. */
function isUnauthorized({ result, sent }: PageStep): boolean {
  return findResponded(result)?.response.status === 401 && !sent?.request.headers.authorization;
}

/** A 401 from Kibana says nothing about the connection to the cluster. */
function isRefusedByCluster(step: PageStep): boolean {
  return isUnauthorized(step) && !step.sent?.request.isKibana;
}

/** Queues the steps that got a 401, and those that it kept from being sent. No step that took effect is repeated. */
export function requeueRefused(job: Job): Job {
  let isRetried = false;
  const steps = job.steps.filter((step) => {
    const outcome = step.result.outcome.peek();
    const lackedResponse = outcome.state === "invalid" && isChained(step);
    const wasStopped = outcome.state === "skipped" && outcome.because === "failure";
    isRetried = isUnauthorized(step) || (isRetried && (lackedResponse || wasStopped));
    return isRetried;
  });
  const { list, picked, latest, challenge } = job.results;
  const queued = steps.map(({ result }) => result);
  const shownChallenge = challenge.peek();
  batch(() => {
    for (const { outcome } of queued) outcome.value = { state: "queued" };
    list.value = [...new Set([...list.peek(), ...queued])];
    picked.value = undefined;
    latest.value = queued[0];
    challenge.value = shownChallenge && { ...shownChallenge, isRetrying: true };
  });
  return { ...job, steps, isRetry: true };
}

/** The sign-in form stays until the credentials are known to work, so that it keeps the focus if they do not. */
function endRetry({ isRetry, results: { challenge } }: Job): void {
  if (isRetry && challenge.peek()?.isRetrying) challenge.value = undefined;
}
