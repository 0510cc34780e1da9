import { useSignal } from "@preact/signals";
import type { VNode } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { activeResults, type Result, shownResult } from "../run/results.ts";
import { CancelButton, Tally } from "../run/tally.tsx";
import { currentHostId, findHostLabel } from "../state/hosts.ts";
import { LineLink } from "./line-link.tsx";
import { formatDuration, formatSize } from "./measures.ts";
import { StatusBadge } from "./status-badge.tsx";
import "./result-list.css";

const ROW_HEIGHT = 29;
const ROWS_IN_SIGHT = 6;
/** Rows drawn on either side of those in sight. The rest of a long list is empty space. */
const SPARE_ROWS = 20;

const STEPS: Record<string, number> = {
  ArrowUp: -1,
  ArrowDown: 1,
  PageUp: -ROWS_IN_SIGHT,
  PageDown: ROWS_IN_SIGHT,
  Home: Number.NEGATIVE_INFINITY,
  End: Number.POSITIVE_INFINITY,
};

/** One row a request. With several, a row is a button that shows its response. */
export function ResultList(): VNode | null {
  const results = activeResults.value.list.value;
  const [first] = results;
  if (!first) return null;
  if (results.length > 1) {
    return (
      <>
        <Tally />
        <Rows results={results} />
      </>
    );
  }
  return (
    <div class="result-strip">
      <div class="result-row" aria-live="polite">
        <Summary result={first} />
      </div>
      <LineLink result={first} />
      <CancelButton />
    </div>
  );
}

function Rows({ results }: { results: readonly Result[] }): VNode {
  const scroller = useRef<HTMLDivElement>(null);
  const top = useSignal(0);
  const shown = shownResult.value;
  const shownIndex = shown ? results.indexOf(shown) : 0;
  const hadFocus = scroller.current?.contains(document.activeElement);

  useLayoutEffect(() => {
    const button = scroller.current?.querySelector<HTMLElement>('[aria-current="true"]');
    button?.scrollIntoView({ block: "nearest" });
    if (hadFocus && !button?.parentElement?.contains(document.activeElement)) button?.focus();
  }, [shown]);

  function move(event: KeyboardEvent): void {
    const step = STEPS[event.key];
    if (step === undefined) return;
    event.preventDefault();
    pick(results[Math.max(0, Math.min(results.length - 1, shownIndex + step))]);
  }

  // The shown row is always drawn, because it is the list's stop for the Tab key.
  const from = Math.max(0, top.value - SPARE_ROWS);
  const near = Array.from({ length: ROWS_IN_SIGHT + 2 * SPARE_ROWS }, (_, index) => from + index);
  const drawn = [...new Set([...near, shownIndex])].sort((left, right) => left - right);

  return (
    <div
      ref={scroller}
      class="result-list"
      onScroll={({ currentTarget }) => {
        top.value = Math.floor(currentTarget.scrollTop / ROW_HEIGHT);
      }}
    >
      <ol aria-label="Results" style={{ height: `${results.length * ROW_HEIGHT}px` }} onKeyDown={move}>
        {drawn.map((index) => {
          const result = results[index];
          return (
            result && (
              <li
                key={index}
                style={{ top: `${index * ROW_HEIGHT}px`, height: `${ROW_HEIGHT}px` }}
                aria-posinset={index + 1}
                aria-setsize={results.length}
              >
                <Row result={result} isShown={index === shownIndex} />
              </li>
            )
          );
        })}
      </ol>
    </div>
  );
}

function pick(result: Result | undefined): void {
  activeResults.peek().picked.value = result;
}

function Row({ result, isShown }: { result: Result; isShown: boolean }): VNode {
  const tabIndex = isShown ? 0 : -1;
  return (
    <>
      <button
        type="button"
        class="result-row"
        aria-current={isShown}
        tabIndex={tabIndex}
        onClick={() => pick(result)}
      >
        <Summary result={result} />
      </button>
      <LineLink result={result} tabIndex={tabIndex} />
    </>
  );
}

function Summary({ result }: { result: Result }): VNode {
  const outcome = result.outcome.value;
  const host = result.host && findHostLabel(result.host);
  return (
    <>
      <StatusBadge outcome={outcome} />
      <span class="result-title" title={[result.title, host].filter(Boolean).join("\n")}>
        {result.title}
      </span>
      {host && result.host !== currentHostId.value && (
        <span class="result-host" title={`This went to ${host}, which is not the chosen host.`}>
          on {host}
        </span>
      )}
      {outcome.state === "answered" && (
        <>
          <span class="result-measure">
            {outcome.recorded ? "Recorded" : formatDuration(outcome.reply.milliseconds)}
          </span>
          <span class="result-measure result-size">{formatSize(outcome.reply.bytes.size)}</span>
        </>
      )}
    </>
  );
}
