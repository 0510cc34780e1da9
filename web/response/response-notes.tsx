import { Inbox } from "lucide-preact";
import type { ComponentProps, VNode } from "preact";
import { useEffect, useState } from "preact/hooks";
import { withDoubt } from "../../core/cluster/errors.ts";
import { type FailedItems, ITEMS_LISTED } from "../../core/run/failed-items.ts";
import { formatCount } from "../../core/text/wording.ts";
import type { Responded } from "../run/results.ts";
import { Callout, EmptyState } from "../ui/messages.tsx";
import { formatDateTime } from "../ui/platform.ts";
import { LineLink, type ResultProps } from "./result-list.tsx";

interface NotesProps extends ResultProps {
  outcome: Responded;
}

function RecordedNote({ at, isWhole }: { at?: string; isWhole: boolean }): VNode {
  const time = at && formatDateTime(at);
  return (
    <Callout tone="warning" title={time ? `Recorded ${time}` : "Recorded response"}>
      <p>
        This came with the link{isWhole ? "" : ", which holds only its start"}. Send the request to get a live
        response.
      </p>
    </Callout>
  );
}

/** Why the request failed, and whether a write may have happened all the same. */
function ErrorNote({ page, result, outcome: { response, verdict } }: NotesProps): VNode | null {
  // The sign-in form explains a 401.
  const reason = verdict.gateway ?? (response.status === 401 ? undefined : verdict.reason);
  const isInDoubt = verdict.isInDoubt && response.complete;
  if (!reason && !isInDoubt) return null;
  return (
    <Callout tone="danger">
      <p>
        {verdict.range && (
          <>
            <LineLink page={page} result={result} offset={verdict.range.from} />{" "}
          </>
        )}
        {isInDoubt ? withDoubt(reason) : reason}
      </p>
    </Callout>
  );
}

type MessageNoteProps = Omit<ComponentProps<typeof Callout>, "children"> & { messages?: string[] };

function MessageNote({ messages = [], ...callout }: MessageNoteProps): VNode | null {
  if (messages.length === 0) return null;
  return (
    <Callout {...callout}>
      {messages.map((message) => (
        <p key={message}>{message}</p>
      ))}
    </Callout>
  );
}

/** The warnings and errors that stand above a response's body. */
export function ResponseNotes(props: NotesProps): VNode {
  const { response, recorded, verdict } = props.outcome;
  const tone = verdict.kind === "failed" ? "danger" : "warning";
  return (
    <>
      {recorded && <RecordedNote at={recorded.at} isWhole={response.complete} />}
      <MessageNote
        tone={tone}
        title="The cluster did not do all that was asked"
        messages={verdict.shortfalls}
      />
      <ErrorNote {...props} />
      {verdict.items && <FailedItemList key={verdict} {...props} items={verdict.items} />}
      {!response.complete && !recorded && (
        <Callout tone="danger" title="This response is incomplete">
          <p>
            The connection broke or timed out after status {response.status}. Only the part below arrived. If
            the request writes, check its effect before you send it again.
          </p>
        </Callout>
      )}
      <MessageNote tone="warning" messages={response.warnings} />
      {response.bytes.size === 0 && response.complete && (
        <EmptyState icon={Inbox} title="No body">
          <p>The status above is the whole response.</p>
        </EmptyState>
      )}
    </>
  );
}

const UNREADABLE = "The browser could not read the response again. Download it to see these.";

/** The count of a response's failed items, and a page of them at a time, each with a link to its line. */
function FailedItemList({ page, result, outcome, items }: NotesProps & { items: FailedItems }): VNode {
  const { verdict } = outcome;
  const [skip, setSkip] = useState(0);
  const [shown, setShown] = useState({ skip, listed: items.listed });

  useEffect(() => {
    const controller = new AbortController();
    const { signal } = controller;
    const show = (listed: FailedItems["listed"]): void => {
      if (!signal.aborted) setShown({ skip, listed });
    };
    const later = skip > 0 ? outcome.readFailedItems?.(skip, signal) : undefined;
    Promise.resolve(later ?? items.listed).then(show, () => show([{ name: "", reason: UNREADABLE }]));
    return () => controller.abort();
  }, [outcome, skip]);

  return (
    <Callout tone={verdict.kind === "failed" ? "danger" : "warning"} title={items.summary}>
      {items.count > ITEMS_LISTED && (
        <Pager skip={skip} count={items.count} isLoading={shown.skip !== skip} onMove={setSkip} />
      )}
      <ul key={shown.skip} class="failed-items" aria-label="Failed items" aria-live="off">
        {shown.listed.map((item) => (
          <li key={item}>
            {item.range && <LineLink page={page} result={result} offset={item.range.from} />}{" "}
            {item.name && `${item.name}: `}
            {item.reason}
          </li>
        ))}
      </ul>
    </Callout>
  );
}

interface PagerProps {
  skip: number;
  count: number;
  isLoading: boolean;
  onMove: (skip: number) => void;
}

function Pager({ skip, count, isLoading, onMove }: PagerProps): VNode {
  const last = Math.floor((count - 1) / ITEMS_LISTED) * ITEMS_LISTED;
  const moves = {
    First: 0,
    Previous: Math.max(0, skip - ITEMS_LISTED),
    Next: Math.min(last, skip + ITEMS_LISTED),
    Last: last,
  };
  const range = `${formatCount(skip + 1)} to ${formatCount(Math.min(count, skip + ITEMS_LISTED))}`;
  return (
    <nav class="failed-items-pager" aria-label="Pages of failed items">
      {/* A disabled button would lose the focus at the end of the list. */}
      {Object.entries(moves).map(([name, to]) => (
        <button
          key={name}
          type="button"
          class="line-link"
          aria-disabled={to === skip}
          onClick={() => onMove(to)}
        >
          {name}
        </button>
      ))}
      <span>{isLoading ? `Reading ${range}…` : `Showing ${range}`}</span>
    </nav>
  );
}
