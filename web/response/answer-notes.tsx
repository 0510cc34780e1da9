import { Inbox } from "lucide-preact";
import type { VNode } from "preact";
import { withDoubt } from "../../core/cluster/gateway.ts";
import type { Verdict } from "../../core/run/judge.ts";
import type { Outcome, Result } from "../run/results.ts";
import { Callout } from "../ui/callout.tsx";
import { formatDateTime } from "../ui/date-time.ts";
import { EmptyState } from "../ui/empty-state.tsx";
import { FailedItemList } from "./failed-item-list.tsx";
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

/** Why the request failed, and whether a write may have happened all the same. */
function ErrorNote({ result, answer: { reply, verdict } }: AnswerProps): VNode | null {
  // The sign-in form explains a 401.
  const reason = verdict.gateway ?? (reply.status === 401 ? undefined : verdict.reason);
  const isInDoubt = verdict.isInDoubt && reply.complete;
  if (!reason && !isInDoubt) return null;
  return (
    <Callout tone="danger">
      <p>
        {verdict.range && (
          <>
            <LineLink result={result} offset={verdict.range.from} />{" "}
          </>
        )}
        {isInDoubt ? withDoubt(reason) : reason}
      </p>
    </Callout>
  );
}

function ShortfallNote({ verdict: { kind, shortfalls = [] } }: { verdict: Verdict }): VNode | null {
  if (shortfalls.length === 0) return null;
  return (
    <Callout
      tone={kind === "failed" ? "danger" : "warning"}
      title="The cluster did not do all that was asked"
    >
      {shortfalls.map((message) => (
        <p key={message}>{message}</p>
      ))}
    </Callout>
  );
}

/** What there is to say about a reply besides its body. */
export function AnswerNotes({ result, answer }: AnswerProps): VNode {
  const { reply, recorded, verdict } = answer;
  return (
    <>
      {recorded && <RecordedNote at={recorded.at} isWhole={reply.complete} />}
      <ShortfallNote verdict={verdict} />
      <ErrorNote result={result} answer={answer} />
      {verdict.items && (
        <FailedItemList key={verdict} result={result} verdict={verdict} items={verdict.items} />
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
