import { CircleAlert } from "lucide-preact";
import type { FunctionComponent, VNode } from "preact";
import { useLayoutEffect, useState } from "preact/hooks";
import type { ClusterResponse } from "../api/proxy.ts";
import { EmptyState } from "../ui/empty-state.tsx";
import type { Viewing } from "./viewing.ts";

const MAX_MEGABYTES = 200;

export interface DecodedProps {
  viewing: Viewing;
  response: ClusterResponse & { text: string };
}

interface WholeReplyProps {
  viewing: Viewing;
  reply: ClusterResponse;
  view: FunctionComponent<DecodedProps>;
}

/** Decodes all of a response for a view, or says why that view cannot show it. */
export function WholeReply({ viewing, reply, view: View }: WholeReplyProps): VNode {
  const [read, setRead] = useState<{ reply: ClusterResponse; response?: DecodedProps["response"] }>();
  const obstacle = findObstacle(reply);

  useLayoutEffect(() => {
    let isCurrent = true;
    if (obstacle) return;
    reply.bytes.text().then(
      (text) => isCurrent && setRead({ reply, response: { ...reply, text } }),
      () => isCurrent && setRead({ reply }),
    );
    return () => {
      isCurrent = false;
    };
  }, [reply, obstacle]);

  if (!obstacle && read?.reply !== reply) return <EmptyState title="Reading the response">{null}</EmptyState>;
  if (!obstacle && read?.response) return <View viewing={viewing} response={read.response} />;
  return (
    <EmptyState icon={CircleAlert} title="This view cannot show the response">
      <p>
        {obstacle ?? "The browser could not read it, perhaps for lack of memory. Send the request again."}
      </p>
    </EmptyState>
  );
}

function findObstacle({ complete, bytes }: ClusterResponse): string | undefined {
  if (!complete) return "Its end is missing, so the last values could be wrong. Send the request again.";
  if (bytes.size <= MAX_MEGABYTES * 1_000_000) return undefined;
  return `It is larger than ${MAX_MEGABYTES} MB. Ask for fewer rows or fields.`;
}
