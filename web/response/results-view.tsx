import type { VNode } from "preact";
import { useLayoutEffect } from "preact/hooks";
import type { SendFailure } from "../../core/run/runner.ts";
import { markErrors } from "../run/positions.ts";
import { SignInForm } from "../run/prompts.tsx";
import type { Interruption, SkipReason } from "../run/results.ts";
import { Callout, EmptyState } from "../ui/messages.tsx";
import { onDemand } from "../ui/on-demand.tsx";
import { ResponseNotes } from "./response-notes.tsx";
import type { PaneProps } from "./response-pane.tsx";
import { LineLink, ResultList, type ResultProps } from "./result-list.tsx";
import "./results-view.css";

const ResponseBody = onDemand(async () => (await import("./response-body.tsx")).ResponseBody);

const ERRORS_SHOWN = 20;

const WHY_SKIPPED: Record<SkipReason, string> = {
  cancelled: "You cancelled the run before this request was sent.",
  declined: "You chose not to send a destructive request.",
  failure: "A request before it failed, and Settings says to stop then.",
  doubt: "A write before it may have taken effect, or may still be running. Check that first.",
  left: "You began to leave the page before this request was sent.",
  closed: "Its tab was closed before this request was sent.",
  offline: "The connection to the Searchpad server was lost before this request was sent.",
  signedOut: "You are not signed in to Searchpad.",
};

const WHY_CANCELLED: Record<Interruption, string> = {
  cancelled: "You stopped waiting for the response",
  left: "You began to leave the page before the response came",
  closed: "The tab was closed before the response came",
};

/** What the response pane holds once its tab has results. */
export function ResultsView({ page }: PaneProps): VNode {
  const results = page.sending.active.value;
  const result = results.shown.value;
  const challenge = results.challenge.value;
  return (
    <>
      <ErrorMarks page={page} />
      <ResultList page={page} />
      {challenge && <SignInForm key={challenge.host} page={page} challenge={challenge} />}
      {result && <Explanation page={page} result={result} />}
      {/* This is rendered even without a body, so that its code loads while the cluster works. */}
      {result && <ResponseBody page={page} result={result} />}
    </>
  );
}

function ErrorMarks({ page }: PaneProps): null {
  const { list, progress } = page.sending.active.value;
  const view = page.editor.view.value;
  useLayoutEffect(() => view && markErrors(view, list.value), [view, list.value, progress.value]);
  return null;
}

function chooseFailureTitle({ isRefused, isInDoubt }: SendFailure): string {
  if (isRefused) return "This request was not sent";
  return isInDoubt ? "The outcome of this write is unknown" : "The request failed";
}

function Explanation({ page, result }: ResultProps): VNode | null {
  const outcome = result.outcome.value;
  const sandbox = page.hosts.config.value?.sandbox;
  switch (outcome.state) {
    case "queued":
      return (
        <EmptyState title="Not sent yet">
          <p>This request waits for an earlier one, or for your approval.</p>
        </EmptyState>
      );
    case "sending":
      if (outcome.incoming) return null;
      return (
        <EmptyState title="Waiting for the cluster">
          <p>{sandbox?.state === "starting" ? sandbox.message : "You can keep editing meanwhile."}</p>
        </EmptyState>
      );
    case "invalid":
      return (
        <Callout tone="danger" title="This request was not sent. Fix it and send it again.">
          {outcome.errors.slice(0, ERRORS_SHOWN).map(({ from, message }) => (
            <p key={`${from} ${message}`}>
              <LineLink page={page} result={result} offset={from} /> {message}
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
        <Callout tone="danger" title={chooseFailureTitle(outcome)}>
          <p>{outcome.message}</p>
        </Callout>
      );
    case "responded":
      return <ResponseNotes page={page} result={result} outcome={outcome} />;
  }
}
