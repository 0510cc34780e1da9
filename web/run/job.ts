import type { Text } from "@codemirror/state";
import { batch } from "@preact/signals";
import type { WireContext } from "../../core/language/wire.ts";
import { describeError } from "../../core/text/wording.ts";
import { checkClusterSoon, clusterStatus, markUnauthorized } from "../state/cluster.ts";
import { configProblem, loadConfig } from "../state/config.ts";
import { credentials } from "../state/credentials.ts";
import { signInNeed } from "../state/session.ts";
import { stopOnFailure } from "../state/settings.ts";
import { approve } from "./approval.tsx";
import { challengeOf, stepsToRetry, wasRefused } from "./challenge.ts";
import {
  hasFailed,
  isPartial,
  isUnfinished,
  type Outcome,
  type Result,
  readInterruption,
  type SkipReason,
  type TabResults,
} from "./results.ts";
import { exchange, isChained, prepare, type Step } from "./step.ts";

/** Requests that were chosen together, and all that was fixed at that moment. */
interface Job {
  results: TabResults;
  document: Text;
  context: WireContext;
  host: string | undefined;
  steps: Step[];
  /** It repeats what was refused, with credentials that were just typed. */
  isRetry?: boolean;
}

/** Showing a body costs more than sending a quick request, so the pane follows no faster than this. */
const FOLLOW_INTERVAL_MS = 100;

/** Sends a job's requests in order. `controller` cancels it, and leaves `results.running` at the end. */
export async function runJob(job: Job, controller: AbortController): Promise<void> {
  const { results, steps } = job;
  const hadCredentials = credentials.peek().has(job.host ?? "");
  const pane = paneFollower(job);
  const because = await sendSteps(job, controller.signal, pane.follow);
  batch(() => {
    for (const { result } of steps) {
      if (because && isUnfinished(result)) result.outcome.value = { state: "skipped", because };
    }
    pane.flush();
    results.running.value = results.running.peek().filter((other) => other !== controller);
    const challenge = challengeOf(steps, hadCredentials);
    if (challenge) results.challenge.value = { ...challenge, retry: () => retry(job) };
    else endRetry(job);
  });
  await refreshConnection(steps);
}

/** Gives the reason if it stops early. */
async function sendSteps(
  job: Job,
  signal: AbortSignal,
  follow: (result: Result) => void,
): Promise<SkipReason | undefined> {
  const { results, document, context, host, steps } = job;
  const known = steps.filter((step) => !isChained(step));
  for (const step of known) if (!step.request) prepare(step, document, context);
  if (!(await approve(known, host, signal))) return signal.aborted ? readInterruption(signal) : "declined";

  let previous = results.previousResponse;
  for (const step of steps) {
    if (signal.aborted) return readInterruption(signal);
    const outcome = await sendStep(job, step, step.previous ?? previous, signal).catch(
      (error: unknown): Outcome => ({ state: "failed", message: describeError(error) }),
    );
    step.result.outcome.value = outcome;
    follow(step.result);
    if (outcome.state === "skipped") return outcome.because;
    if (isHostRefusal(step)) markUnauthorized(host);
    if (step === steps[0] && !wasRefused(step)) endRetry(job);
    previous = outcome.state === "answered" && outcome.reply.complete ? outcome.reply.bytes : undefined;
    // Mending a typo and sending again still reads the last real response.
    if (outcome.state !== "invalid") results.previousResponse = previous;
    const reason = findReasonToStop(step.result);
    if (reason) return reason;
  }
  return undefined;
}

function findReasonToStop(result: Result): SkipReason | undefined {
  const outcome = result.outcome.peek();
  if (outcome.state === "cancelled") return outcome.because;
  if (outcome.state === "answered" && outcome.verdict.isInDoubt) return "doubt";
  if (outcome.state === "failed") {
    if (outcome.isInDoubt) return "doubt";
    // Safari on a phone gives no other sign that the user is leaving until it is too late.
    if (outcome.isOffline) return "offline";
    // The user closed the sign-in dialog, which each further request would open again.
    if (signInNeed.peek()) return "signedOut";
  }
  return stopOnFailure.peek() && (hasFailed(result) || isPartial(result)) ? "failure" : undefined;
}

async function sendStep(
  job: Job,
  step: Step,
  previous: Blob | undefined,
  signal: AbortSignal,
): Promise<Outcome> {
  // The body before may be huge, so it is decoded only for a request that refers to it.
  const read = isChained(step) ? previous : undefined;
  const context = { ...job.context, previousResponse: await read?.text() };
  const invalid = step.request ? undefined : prepare(step, job.document, context);
  if (!step.request) return invalid ?? { state: "invalid", errors: [] };
  step.previous = read;
  const isApproved = await approve([step], job.host, signal);
  if (signal.aborted) return { state: "skipped", because: readInterruption(signal) };
  if (!isApproved) return { state: "skipped", because: "declined" };

  step.result.host = job.host;
  step.result.outcome.value = { state: "sending" };
  return exchange(step, step.request, context, signal);
}

/** Has the pane show the job's last finished result, unless something else has been sent since. */
function paneFollower({ results, steps }: Job): { follow: (result: Result) => void; flush: () => void } {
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

function retry(job: Job): void {
  const { results } = job;
  const steps = stepsToRetry(job.steps);
  const listed = new Set(results.list.peek());
  const controller = new AbortController();
  batch(() => {
    for (const { result } of steps) result.outcome.value = { state: "queued" };
    results.list.value = [
      ...listed,
      ...steps.map(({ result }) => result).filter((result) => !listed.has(result)),
    ];
    results.picked.value = undefined;
    results.latest.value = steps[0]?.result;
    const challenge = results.challenge.peek();
    results.challenge.value = challenge && { ...challenge, isRetrying: true };
    results.running.value = [...results.running.peek(), controller];
  });
  runJob({ ...job, steps, isRetry: true }, controller);
}

/** The form stays until the credentials are known to work, so that the focus is still in it if they do not. */
function endRetry({ isRetry, results: { challenge } }: Job): void {
  if (isRetry && challenge.peek()?.isRetrying) challenge.value = undefined;
}

/** Kibana's refusal says nothing about the connection to the cluster. */
function isHostRefusal(step: Step): boolean {
  return wasRefused(step) && !step.request?.isKibana;
}

/** Keeps the bar true: these requests may have changed the cluster's health, or found the connection changed. */
async function refreshConnection(steps: Step[]): Promise<void> {
  const states = new Set(steps.map(({ result }) => result.outcome.peek().state));
  if (steps.some(isHostRefusal) || !(states.has("failed") || states.has("answered"))) return;
  const { state, hidesHealth } = clusterStatus.peek();
  if (states.has("failed") || state === "unreachable" || configProblem.peek()) await loadConfig();
  if (states.has("failed") || !hidesHealth) checkClusterSoon();
}
