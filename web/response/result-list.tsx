import { EditorView } from "@codemirror/view";
import { useSignal } from "@preact/signals";
import type { VNode } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { formatCount, formatDuration, formatSize } from "../../core/text/wording.ts";
import { describeOutcome } from "../run/outcome.ts";
import { findPosition } from "../run/positions.ts";
import { findResponded, isUnfinished, type Result } from "../run/results.ts";
import { Button } from "../ui/button.tsx";
import type { PaneProps } from "./response-pane.tsx";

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

export interface ResultProps extends PaneProps {
  result: Result;
}

/** One row a request. With several, a row is a button that shows its response. */
export function ResultList({ page }: PaneProps): VNode | null {
  const results = page.sending.active.value.list.value;
  const [first] = results;
  if (!first) return null;
  if (results.length > 1) {
    return (
      <>
        <Tally page={page} />
        <Rows page={page} results={results} />
      </>
    );
  }
  return (
    <div class="pane-bar result-strip">
      <div class="result-row" aria-live="polite">
        <Summary page={page} result={first} />
      </div>
      <LineLink page={page} result={first} />
      <CancelButton page={page} />
    </div>
  );
}

function Rows({ page, results }: PaneProps & { results: readonly Result[] }): VNode {
  const scroller = useRef<HTMLDivElement>(null);
  const top = useSignal(0);
  const tab = page.sending.active.value;
  const shown = tab.shown.value;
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
    tab.picked.value = results[Math.max(0, Math.min(results.length - 1, shownIndex + step))];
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
          return result && <Row key={index} {...{ page, result, index }} isShown={index === shownIndex} />;
        })}
      </ol>
    </div>
  );
}

function Row({ page, result, index, isShown }: ResultProps & { index: number; isShown: boolean }): VNode {
  const { list, picked } = page.sending.active.value;
  const tabIndex = isShown ? 0 : -1;
  const style = { top: `${index * ROW_HEIGHT}px`, height: `${ROW_HEIGHT}px` };
  function pick(): void {
    picked.value = result;
  }
  return (
    <li style={style} aria-posinset={index + 1} aria-setsize={list.value.length}>
      <button type="button" class="result-row" aria-current={isShown} tabIndex={tabIndex} onClick={pick}>
        <Summary page={page} result={result} />
      </button>
      <LineLink page={page} result={result} tabIndex={tabIndex} />
    </li>
  );
}

function Summary({ page: { hosts }, result }: ResultProps): VNode {
  const outcome = result.outcome.value;
  const host = result.host && hosts.findLabel(result.host);
  const { label, tone } = describeOutcome(outcome);
  return (
    <>
      <span class={`status-badge status-badge-${tone}`}>{label}</span>
      <span class="result-title truncate" title={[result.title, host].filter(Boolean).join("\n")}>
        {result.title}
      </span>
      {host && result.host !== hosts.currentId.value && (
        <span class="result-host truncate" title={`This went to ${host}, which is not the chosen host.`}>
          on {host}
        </span>
      )}
      {outcome.state === "responded" && (
        <>
          <span class="result-measure">
            {outcome.recorded ? "Recorded" : formatDuration(outcome.response.milliseconds)}
          </span>
          <span class="result-measure result-size">{formatSize(outcome.response.bytes.size)}</span>
        </>
      )}
    </>
  );
}

function CancelButton({ page }: PaneProps): VNode | null {
  const results = page.sending.active.value;
  function cancel(): void {
    results.cancel();
    page.editor.focus();
  }
  return results.running.value.length > 0 ? <Button onClick={cancel}>Cancel</Button> : null;
}

function hasFailed(result: Result): boolean {
  const { state } = result.outcome.peek();
  return state === "invalid" || state === "failed" || findResponded(result)?.verdict.kind === "failed";
}

function isPartial(result: Result): boolean {
  return findResponded(result)?.verdict.kind === "partial";
}

function wentWrong(result: Result): boolean {
  return hasFailed(result) || isPartial(result);
}

/** How far several requests have got, and how many went wrong. */
function Tally({ page }: PaneProps): VNode {
  const { list, picked, shown, progress } = page.sending.active.value;
  // Reading the progress makes this render again as results arrive.
  progress.value;
  const results = list.value;
  const failures = results.filter(wentWrong);
  const countState = (state: string): number =>
    results.filter(({ outcome }) => outcome.peek().state === state).length;
  const counts: [number, string][] = [
    [results.length, "requests"],
    [results.filter(hasFailed).length, "failed"],
    [results.filter(isPartial).length, "partial"],
    [countState("cancelled"), "cancelled"],
    [countState("skipped"), "skipped"],
    [results.filter(isUnfinished).length, "to go"],
  ];

  function showNextFailure(): void {
    const current = shown.peek();
    picked.value = results.slice(current ? results.indexOf(current) + 1 : 0).find(wentWrong) ?? failures[0];
  }

  const shownCounts = counts.filter(([count]) => count > 0);
  return (
    <div class="pane-bar result-strip" data-plain={shownCounts.length === 1}>
      <span class="result-tally" aria-live="polite">
        {shownCounts.map(([count, label]) => `${formatCount(count)} ${label}`).join(", ")}
      </span>
      {failures.length > 0 && (
        <Button variant="quiet" onClick={showNextFailure}>
          Next failure
        </Button>
      )}
      <CancelButton page={page} />
    </div>
  );
}

interface LineLinkProps extends ResultProps {
  /** A position in the request's text. */
  offset?: number;
  tabIndex?: number;
}

/** Leads to a result's request wherever edits have moved it. There is no link once it has been deleted. */
export function LineLink({ page, result, offset, tabIndex }: LineLinkProps): VNode | null {
  // Reading the count makes this render again after an edit.
  page.sending.editCount.value;
  const view = page.editor.view.value;
  const position = view && findPosition(view.state, result, offset);
  if (!view || position === undefined) return null;

  const go = (): void => {
    view.dispatch({
      selection: { anchor: position },
      effects: EditorView.scrollIntoView(position, { yMargin: 80 }),
    });
    view.focus();
  };

  return (
    <button type="button" class="line-link" tabIndex={tabIndex} onClick={go}>
      Line {view.state.doc.lineAt(position).number}
    </button>
  );
}
