import type { VNode } from "preact";
import { useEffect, useState } from "preact/hooks";
import { type FailedItems, ITEMS_LISTED } from "../../core/run/failed-items.ts";
import type { Verdict } from "../../core/run/judge.ts";
import { formatCount } from "../../core/run/partial.ts";
import type { Result } from "../run/results.ts";
import { listFailedItems } from "../run/verdict.ts";
import { Callout } from "../ui/callout.tsx";
import { LineLink } from "./line-link.tsx";
import "./failed-item-list.css";

interface FailedItemListProps {
  result: Result;
  verdict: Verdict;
  items: FailedItems;
}

/** The count of a response's failed items, and a page of them at a time, each with a link to its line. */
export function FailedItemList({ result, verdict, items }: FailedItemListProps): VNode {
  const [skip, setSkip] = useState(0);
  const [page, setPage] = useState({ skip, listed: items.listed });

  useEffect(() => {
    const controller = new AbortController();
    const { signal } = controller;
    const show = (listed: FailedItems["listed"]): void => {
      if (!signal.aborted) setPage({ skip, listed });
    };
    listFailedItems(verdict, skip, signal).then(show, () =>
      show([
        { name: "", reason: "The browser could not read the response again. Download it to see these." },
      ]),
    );
    return () => controller.abort();
  }, [verdict, skip]);

  return (
    <Callout tone={verdict.kind === "failed" ? "danger" : "warning"} title={items.summary}>
      {items.count > ITEMS_LISTED && (
        <Pager skip={skip} count={items.count} isLoading={page.skip !== skip} onMove={setSkip} />
      )}
      <ul key={page.skip} class="failed-items" aria-label="Failed items" aria-live="off">
        {page.listed.map((item) => (
          <li key={item}>
            {item.range && <LineLink result={result} offset={item.range.from} />}{" "}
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
