import { Inbox } from "lucide-preact";
import type { VNode } from "preact";
import type { Reply } from "../api/proxy.ts";
import { Callout } from "../components/callout.tsx";
import { EmptyState } from "../components/empty-state.tsx";
import { onDemand } from "../components/on-demand.tsx";
import { config } from "../state/config.ts";
import type { Outcome } from "../state/results.ts";
import { LineLink } from "./line-link.tsx";

const ReplyBody = onDemand(async () => (await import("./reply-body.tsx")).ReplyBody);

const ERRORS_SHOWN = 20;

export function OutcomeView({ outcome }: { outcome: Outcome }): VNode {
  switch (outcome.state) {
    case "queued":
      return (
        <EmptyState title="Waiting its turn">
          <p>This request goes once those before it have been answered.</p>
        </EmptyState>
      );
    case "sending":
      return <Sending />;
    case "invalid":
      return (
        <Callout tone="danger" title="This request was not sent. Fix it and send it again.">
          {outcome.errors.slice(0, ERRORS_SHOWN).map(({ line, message }) => (
            <p key={`${line} ${message}`}>
              <LineLink line={line} /> {message}
            </p>
          ))}
          {outcome.errors.length > ERRORS_SHOWN && <p>And {outcome.errors.length - ERRORS_SHOWN} more.</p>}
        </Callout>
      );
    case "failed":
      return (
        <Callout tone="danger" title="The request failed">
          <p>{outcome.message}</p>
        </Callout>
      );
    case "answered":
      return <ReplyView reply={outcome.reply} />;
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

function ReplyView({ reply }: { reply: Reply }): VNode {
  return (
    <>
      {!reply.complete && (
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
