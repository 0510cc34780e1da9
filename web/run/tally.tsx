import type { VNode } from "preact";
import { focusEditor } from "../editor/current.ts";
import { Button } from "../ui/button.tsx";
import {
  activeResults,
  cancelSending,
  hasFailed,
  isPartial,
  isSending,
  isUnfinished,
  type Result,
  shownResult,
} from "./results.ts";

export function CancelButton(): VNode | null {
  function cancel(): void {
    cancelSending();
    focusEditor();
  }
  return isSending.value ? <Button onClick={cancel}>Cancel</Button> : null;
}

function wentWrong(result: Result): boolean {
  return hasFailed(result) || isPartial(result);
}

/** How far several requests have got, and how many went wrong. */
export function Tally(): VNode {
  const { list, picked, progress } = activeResults.value;
  // Reading the progress is what renders this again as results arrive.
  progress.value;
  const results = list.value;
  const failures = results.filter(wentWrong);
  const inState = (state: string): number =>
    results.filter(({ outcome }) => outcome.peek().state === state).length;
  const counts: [number, string][] = [
    [results.length, "requests"],
    [results.filter(hasFailed).length, "failed"],
    [results.filter(isPartial).length, "partial"],
    [inState("cancelled"), "cancelled"],
    [inState("skipped"), "skipped"],
    [results.filter(isUnfinished).length, "to go"],
  ];

  function showNextFailure(): void {
    const shown = shownResult.peek();
    picked.value = results.slice(shown ? results.indexOf(shown) + 1 : 0).find(wentWrong) ?? failures[0];
  }

  const told = counts.filter(([count]) => count > 0);
  return (
    <div class={told.length > 1 ? "result-strip" : "result-strip result-strip-plain"}>
      <span class="result-tally" aria-live="polite">
        {told.map(([count, label]) => `${count.toLocaleString("en")} ${label}`).join(", ")}
      </span>
      {failures.length > 0 && (
        <Button variant="quiet" onClick={showNextFailure}>
          Next failure
        </Button>
      )}
      <CancelButton />
    </div>
  );
}
