import type { VNode } from "preact";
import type { Failure, Interruption, Outcome, Result, SkipReason } from "../run/results.ts";
import { config } from "../state/config.ts";
import { Callout } from "../ui/callout.tsx";
import { EmptyState } from "../ui/empty-state.tsx";
import { onDemand } from "../ui/on-demand.tsx";
import { AnswerNotes } from "./answer-notes.tsx";
import { LineLink } from "./line-link.tsx";

const ReplyBody = onDemand(async () => (await import("./reply-body.tsx")).ReplyBody);

const ERRORS_SHOWN = 20;

const WHY_SKIPPED: Record<SkipReason, string> = {
  cancelled: "You cancelled before its turn came.",
  declined: "You chose not to send a destructive request.",
  failure: "A request before it failed, and Settings says to stop then.",
  doubt: "A write before it may have taken effect, or may still be running. Check that first.",
  left: "You began to leave the page before its turn came.",
  closed: "Its tab was closed before its turn came.",
  offline: "The connection to the Searchpad server was lost before its turn came.",
  signedOut: "You are not signed in to Searchpad.",
};

const WHY_CANCELLED: Record<Interruption, string> = {
  cancelled: "You stopped waiting for the answer",
  left: "You began to leave the page before the response came",
  closed: "The tab was closed before the response came",
};

function failureTitle({ isRefused, isInDoubt }: Failure): string {
  if (isRefused) return "This request was not sent";
  return isInDoubt ? "The outcome of this write is unknown" : "The request failed";
}

/** A body keeps its place and its source from its arrival on, so its end disturbs no one who is reading it. */
export function OutcomeView({ result }: { result: Result }): VNode {
  const outcome = result.outcome.value;
  const reply = outcome.state === "answered" && outcome.reply.bytes.size > 0 ? outcome.reply : undefined;
  const source = outcome.state === "sending" ? outcome.arrival : (reply?.arrival ?? reply);
  return (
    <>
      <Explanation result={result} outcome={outcome} />
      {/* Rendered even without a body, so that its code loads while the cluster works. */}
      <ReplyBody source={source} reply={reply} />
    </>
  );
}

function Explanation({ result, outcome }: { result: Result; outcome: Outcome }): VNode | null {
  switch (outcome.state) {
    case "queued":
      return (
        <EmptyState title="Not sent yet">
          <p>This request waits for an earlier one, or for your approval.</p>
        </EmptyState>
      );
    case "sending":
      return outcome.arrival ? null : <Sending />;
    case "invalid":
      return (
        <Callout tone="danger" title="This request was not sent. Fix it and send it again.">
          {outcome.errors.slice(0, ERRORS_SHOWN).map(({ from, message }) => (
            <p key={`${from} ${message}`}>
              <LineLink result={result} offset={from} /> {message}
            </p>
          ))}
          {outcome.errors.length > ERRORS_SHOWN && <p>And {outcome.errors.length - ERRORS_SHOWN} more.</p>}
        </Callout>
      );
    case "skipped":
      return (
        <EmptyState title="This request was not sent">
          <p>{WHY_SKIPPED[outcome.because]}</p>
        </EmptyState>
      );
    case "cancelled":
      return (
        <Callout tone="warning" title={WHY_CANCELLED[outcome.because]}>
          <p>
            {outcome.mayWrite
              ? "The request had been sent, so the write may have happened, or may still be running. Check its effect before you send it again."
              : "The request had been sent, and the cluster may still be working on it. It only reads."}
          </p>
        </Callout>
      );
    case "failed":
      return (
        <Callout tone="danger" title={failureTitle(outcome)}>
          <p>{outcome.message}</p>
        </Callout>
      );
    case "answered":
      return <AnswerNotes result={result} answer={outcome} />;
  }
}

function Sending(): VNode {
  const sandbox = config.value?.sandbox;
  return (
    <EmptyState title="Waiting for the cluster">
      <p>{sandbox?.state === "starting" ? sandbox.message : "You can keep editing meanwhile."}</p>
    </EmptyState>
  );
}
