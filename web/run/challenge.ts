import { findHost } from "../state/hosts.ts";
import type { Challenge } from "./results.ts";
import { isChained, type Step } from "./step.ts";

/** A request with an Authorization line of its own would not use what is typed into the form. */
export function wasRefused({ result, request }: Step): boolean {
  const outcome = result.outcome.peek();
  return outcome.state === "answered" && outcome.reply.status === 401 && !request?.headers.authorization;
}

/** The host to ask credentials for, if it refused any of these steps and has none stored. */
export function challengeOf(steps: Step[], hadCredentials: boolean): Omit<Challenge, "retry"> | undefined {
  const host = findHost(steps.find(wasRefused)?.result.host);
  return host && !host.hasCredentials ? { host: host.id, wereRefused: hadCredentials } : undefined;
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
