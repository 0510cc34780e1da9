/** What the table and the chart have in common: both need the whole text, and both fit themselves to the pane. */

import { CircleAlert } from "lucide-preact";
import type { FunctionComponent, RefObject, VNode } from "preact";
import { useLayoutEffect, useState } from "preact/hooks";
import type { ResponseText } from "../../core/table/table.ts";
import type { ClusterResponse } from "../api/proxy.ts";
import type { Responded } from "../run/results.ts";
import { EmptyState } from "../ui/messages.tsx";
import type { Viewing } from "./viewing.ts";

const MAX_MEGABYTES = 200;

export interface DecodedProps {
  viewing: Viewing;
  outcome: Responded;
  decoded: ResponseText;
}

interface DecodedViewProps extends Omit<DecodedProps, "decoded"> {
  view: FunctionComponent<DecodedProps>;
}

/** Decodes all of a response for a view, or says why that view cannot show it. */
export function DecodedView({ viewing, outcome, view: View }: DecodedViewProps): VNode {
  const [read, setRead] = useState<{ outcome: Responded; decoded?: ResponseText }>();
  const { response, request } = outcome;
  const obstacle = findObstacle(response);

  useLayoutEffect(() => {
    let isCurrent = true;
    if (obstacle) return;
    response.bytes.text().then(
      (text) =>
        isCurrent && setRead({ outcome, decoded: { text, contentType: response.contentType, request } }),
      () => isCurrent && setRead({ outcome }),
    );
    return () => {
      isCurrent = false;
    };
  }, [outcome]);

  if (!obstacle && read?.outcome !== outcome)
    return <EmptyState title="Reading the response">{null}</EmptyState>;
  if (!obstacle && read?.decoded) return <View viewing={viewing} outcome={outcome} decoded={read.decoded} />;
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

export interface Size {
  width: number;
  height: number;
}

/** The inner size of an element, kept current. */
export function useSize(target: RefObject<HTMLElement | null>): Size {
  const [size, setSize] = useState({ width: 0, height: 0 });
  useLayoutEffect(() => {
    const element = target.current;
    if (!element) return;
    const measure = (): void => setSize({ width: element.clientWidth, height: element.clientHeight });
    const observer = new ResizeObserver(measure);
    observer.observe(element);
    measure();
    return () => observer.disconnect();
  }, [target]);
  return size;
}
