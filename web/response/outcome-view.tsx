import { Inbox } from "lucide-preact";
import type { VNode } from "preact";
import { Callout } from "../components/callout.tsx";
import { EmptyState } from "../components/empty-state.tsx";
import { onDemand } from "../components/on-demand.tsx";
import { config } from "../state/config.ts";
import type { Outcome, Result } from "../state/results.ts";
import { LineLink } from "./line-link.tsx";

const ReplyBody = onDemand(async () => (await import("./reply-body.tsx")).ReplyBody);

const ERRORS_SHOWN = 20;

const WHY_SKIPPED = {
  cancelled: "You cancelled before its turn came.",
  declined: "You chose not to send a destructive request.",
  failure: "A request before it failed, and Settings says to stop then.",
};

type Answer = Extract<Outcome, { state: "answered" }>;

export function OutcomeView({ result }: { result: Result }): VNode {
  const outcome = result.outcome.value;
  switch (outcome.state) {
    case "queued":
      return (
        <EmptyState title="Not sent yet">
          <p>This request waits for an earlier one, or for your approval.</p>
        </EmptyState>
      );
    case "sending":
      return <Sending />;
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
        <Callout tone="warning" title="You stopped waiting for the answer">
          <p>
            {outcome.mayWrite
              ? "The request had been sent, so the write may have happened, or may still be running. Check its effect before you send it again."
              : "The request had been sent, and the cluster may still be working on it. It only reads."}
          </p>
        </Callout>
      );
    case "failed":
      return (
        <Callout tone="danger" title="The request failed">
          <p>{outcome.message}</p>
        </Callout>
      );
    case "answered":
      return <AnswerView result={result} answer={outcome} />;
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

function RecordedNote({ at, isWhole }: { at?: string; isWhole: boolean }): VNode {
  const time = at && new Date(at).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "short" });
  return (
    <Callout tone="warning" title={time ? `Recorded ${time}` : "Recorded response"}>
      <p>
        This came with the link{isWhole ? "" : ", which holds only its start"}. Send the request to get a live
        answer.
      </p>
    </Callout>
  );
}

/** Says what the status does not: where the fault is, or that a good status hides one. */
function FaultNote({ result, answer: { reply, fault } }: { result: Result; answer: Answer }): VNode | null {
  const isHidden = reply.status < 300;
  if (!fault || (!fault.range && !isHidden)) return null;
  return (
    <Callout tone="danger" title={isHidden ? "Some items of this bulk request failed" : undefined}>
      <p>
        {fault.range && <LineLink result={result} offset={fault.range.from} />}{" "}
        {fault.reason ?? "The response says which."}
      </p>
    </Callout>
  );
}

function AnswerView({ result, answer }: { result: Result; answer: Answer }): VNode {
  const { reply, recorded } = answer;
  return (
    <>
      {recorded && <RecordedNote at={recorded.at} isWhole={reply.complete} />}
      <FaultNote result={result} answer={answer} />
      {answer.gateway && (
        <Callout tone="danger">
          <p>{answer.gateway}</p>
        </Callout>
      )}
      {!reply.complete && !recorded && (
        <Callout tone="danger" title="This response is incomplete">
          <p>
            The connection broke or timed out after status {reply.status}. Only the part below arrived. If the
            request writes, check its effect before you send it again.
          </p>
        </Callout>
      )}
      {reply.warnings.length > 0 && (
        <Callout tone="warning">
          {reply.warnings.map((warning) => (
            <p key={warning}>{warning}</p>
          ))}
        </Callout>
      )}
      {reply.bytes.size > 0 && <ReplyBody reply={reply} />}
      {reply.bytes.size === 0 && reply.complete && (
        <EmptyState icon={Inbox} title="No body">
          <p>The status above is the whole answer.</p>
        </EmptyState>
      )}
    </>
  );
}
