import { Inbox } from "lucide-preact";
import type { VNode } from "preact";
import { Callout } from "../components/callout.tsx";
import { formatDateTime } from "../components/date-time.ts";
import { EmptyState } from "../components/empty-state.tsx";
import type { Outcome, Result } from "../state/results.ts";
import { LineLink } from "./line-link.tsx";

interface AnswerProps {
  result: Result;
  answer: Extract<Outcome, { state: "answered" }>;
}

function RecordedNote({ at, isWhole }: { at?: string; isWhole: boolean }): VNode {
  const time = at && formatDateTime(at);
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
function FaultNote({ result, answer: { reply, verdict } }: AnswerProps): VNode | null {
  const isHidden = reply.status < 300;
  if (!verdict.reason || (!verdict.range && !isHidden)) return null;
  return (
    <Callout tone="danger" title={isHidden ? "Some items of this bulk request failed" : undefined}>
      <p>
        {verdict.range && <LineLink result={result} offset={verdict.range.from} />} {verdict.reason}
      </p>
    </Callout>
  );
}

/** What there is to say about a reply besides its body. */
export function AnswerNotes({ result, answer }: AnswerProps): VNode {
  const { reply, recorded } = answer;
  return (
    <>
      {recorded && <RecordedNote at={recorded.at} isWhole={reply.complete} />}
      <FaultNote result={result} answer={answer} />
      {answer.verdict.gateway && (
        <Callout tone="danger">
          <p>{answer.verdict.gateway}</p>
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
      {reply.bytes.size === 0 && reply.complete && (
        <EmptyState icon={Inbox} title="No body">
          <p>The status above is the whole answer.</p>
        </EmptyState>
      )}
    </>
  );
}
