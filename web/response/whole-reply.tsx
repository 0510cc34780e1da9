import { CircleAlert } from "lucide-preact";
import type { FunctionComponent, VNode } from "preact";
import { useLayoutEffect, useState } from "preact/hooks";
import type { ResponseText } from "../../core/table/table.ts";
import type { Reply } from "../api/proxy.ts";
import { EmptyState } from "../components/empty-state.tsx";

const MAX_MEGABYTES = 200;

interface WholeReplyProps {
  reply: Reply;
  view: FunctionComponent<{ answer: ResponseText }>;
}

/** Decodes all of a reply for a view, or says why that view cannot show it. */
export function WholeReply({ reply, view: View }: WholeReplyProps): VNode {
  const [read, setRead] = useState<{ reply: Reply; answer?: ResponseText }>();
  const obstacle = findObstacle(reply);

  useLayoutEffect(() => {
    let isCurrent = true;
    if (obstacle) return;
    reply.bytes.text().then(
      (text) => isCurrent && setRead({ reply, answer: { ...reply, text } }),
      () => isCurrent && setRead({ reply }),
    );
    return () => {
      isCurrent = false;
    };
  }, [reply, obstacle]);

  if (!obstacle && read?.reply !== reply) return <EmptyState title="Reading the response">{null}</EmptyState>;
  if (!obstacle && read?.answer) return <View answer={read.answer} />;
  return (
    <EmptyState icon={CircleAlert} title="This view cannot show the response">
      <p>
        {obstacle ?? "The browser could not read it, perhaps for lack of memory. Send the request again."}
      </p>
    </EmptyState>
  );
}

function findObstacle({ complete, bytes }: Reply): string | undefined {
  if (!complete) return "Its end is missing, so the last values could be wrong. Send the request again.";
  if (bytes.size <= MAX_MEGABYTES * 1_000_000) return undefined;
  return `It is larger than ${MAX_MEGABYTES} MB. Ask for fewer rows or fields.`;
}
