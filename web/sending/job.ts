import type { Text } from "@codemirror/state";
import { batch } from "@preact/signals";
import { messageOf } from "../../core/error-message.ts";
import type { WireContext } from "../../core/language/wire.ts";
import { checkCluster, clusterStatus } from "../state/cluster.ts";
import { configProblem, loadConfig } from "../state/config.ts";
import { credentials } from "../state/credentials.ts";
import { currentHost } from "../state/hosts.ts";
import { hasFailed, isUnfinished, type Outcome, type Result, type TabResults } from "../state/results.ts";
import { signInNeed } from "../state/session.ts";
import { stopOnFailure } from "../state/settings.ts";
import { approve } from "./approval.tsx";
import { challengeOf, stepsToRetry } from "./challenge.ts";
import { exchange, isChained, prepare, type Step } from "./step.ts";

/** Requests that were chosen together, and all that was fixed at that moment. */
interface Job {
  results: TabResults;
  document: Text;
  context: WireContext;
  host: string | undefined;
  steps: Step[];
}

type Reason = Extract<Outcome, { state: "skipped" }>["because"];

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
  });
  await refreshConnection(steps.at(-1)?.result);
}

/** Gives the reason if it stops early. */
async function sendSteps(
  job: Job,
  signal: AbortSignal,
  follow: (result: Result) => void,
): Promise<Reason | undefined> {
  const { results, document, context, host, steps } = job;
  const known = steps.filter((step) => !isChained(step));
  for (const step of known) if (!step.request) prepare(step, document, context);
  if (!(await approve(known, host, signal))) return signal.aborted ? "cancelled" : "declined";

  let previous = results.previousResponse;
  for (const step of steps) {
    if (signal.aborted) return "cancelled";
    const outcome = await sendStep(job, step, step.previous ?? previous, signal).catch(
      (error: unknown): Outcome => ({ state: "failed", message: messageOf(error) }),
    );
    step.result.outcome.value = outcome;
    follow(step.result);
    if (outcome.state === "skipped") return outcome.because;
    // The user closed the sign-in dialog, which each further request would open again.
    if (outcome.state === "failed" && signInNeed.peek()) return "cancelled";
    previous = outcome.state === "answered" && outcome.reply.complete ? outcome.reply.bytes : undefined;
    // Mending a typo and sending again still reads the last real response.
    if (outcome.state !== "invalid") results.previousResponse = previous;
    if (stopOnFailure.peek() && hasFailed(step.result)) return "failure";
  }
  return undefined;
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
  if (signal.aborted) return { state: "skipped", because: "cancelled" };
  if (!isApproved) return { state: "skipped", because: "declined" };

  step.result.host = job.host;
  step.result.outcome.value = { state: "sending" };
  const outcome = await exchange(step.result, step.request, context, signal);
  // While the sandbox starts, a request goes to a host that has no address yet.
  step.result.host ||= currentHost.peek()?.url;
  return outcome;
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
    results.challenge.value = undefined;
    results.running.value = [...results.running.peek(), controller];
  });
  runJob({ ...job, steps }, controller);
}

/** Keeps the bar true when the last request shows that the connection has broken or come back. */
async function refreshConnection(last: Result | undefined): Promise<void> {
  const state = last?.outcome.peek().state;
  const seemedBroken = clusterStatus.peek().state === "unreachable" || configProblem.peek() !== undefined;
  const recovered = state === "answered" && seemedBroken;
  if (state !== "failed" && !recovered) return;
  await loadConfig();
  await checkCluster();
}
