import { useComputed } from "@preact/signals";
import type { VNode } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { activeResults, type Result, shownResult } from "../state/results.ts";
import { formatDuration, formatSize } from "./measures.ts";
import { StatusBadge } from "./status-badge.tsx";
import "./result-list.css";

/** One row a request. With several, a row is a button that shows its response. */
export function ResultList(): VNode | null {
  const results = activeResults.value.list.value;
  const [first] = results;
  if (!first) return null;
  return (
    <div class="result-list" aria-live="polite">
      {results.length > 1 ? (
        results.map((result) => <ResultButton key={result} result={result} />)
      ) : (
        <div class="result-row">
          <Summary result={first} />
        </div>
      )}
    </div>
  );
}

function ResultButton({ result }: { result: Result }): VNode {
  const button = useRef<HTMLButtonElement>(null);
  const isShown = useComputed(() => shownResult.value === result).value;

  useLayoutEffect(() => {
    if (isShown) button.current?.scrollIntoView({ block: "nearest" });
  }, [isShown]);

  function pick(): void {
    activeResults.peek().picked.value = result;
  }

  return (
    <button ref={button} type="button" class="result-row" aria-current={isShown} onClick={pick}>
      <Summary result={result} />
    </button>
  );
}

function Summary({ result }: { result: Result }): VNode {
  const outcome = result.outcome.value;
  return (
    <>
      <StatusBadge outcome={outcome} />
      <span class="result-title" title={`Line ${result.line}: ${result.title}`}>
        {result.title}
      </span>
      {outcome.state === "answered" && (
        <>
          <span class="result-measure">{formatDuration(outcome.reply.milliseconds)}</span>
          <span class="result-measure">{formatSize(outcome.reply.bytes.size)}</span>
        </>
      )}
    </>
  );
}
