import { hosts } from "../state/hosts.ts";
import type { Challenge } from "../state/results.ts";
import { isChained, type Step } from "./step.ts";

/** A request with an Authorization line of its own would not use what is typed into the form. */
function wasRefused({ result, request }: Step): boolean {
  const outcome = result.outcome.peek();
  return outcome.state === "answered" && outcome.reply.status === 401 && !request?.headers.authorization;
}

/** The host to ask credentials for, if it refused any of these steps and has none stored. */
export function challengeOf(steps: Step[], hadCredentials: boolean): Omit<Challenge, "retry"> | undefined {
  const url = steps.find(wasRefused)?.result.host;
  const host = hosts.peek().find((candidate) => candidate.url === url);
  return host && !host.hasCredentials ? { host: host.url, wereRefused: hadCredentials } : undefined;
}

/** The refused steps, and those that a refusal kept from being sent. None that took effect is repeated. */
export function stepsToRetry(steps: Step[]): Step[] {
  let followsRetried = false;
  return steps.filter((step) => {
    const outcome = step.result.outcome.peek();
    const lackedResponse = outcome.state === "invalid" && isChained(step);
    const wasStopped = outcome.state === "skipped" && outcome.because === "failure";
    followsRetried = wasRefused(step) || (followsRetried && (lackedResponse || wasStopped));
    return followsRetried;
  });
}
