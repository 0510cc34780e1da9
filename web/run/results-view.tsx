import type { VNode } from "preact";
import { useLayoutEffect } from "preact/hooks";
import { editorView } from "../editor/current.ts";
import { OutcomeView } from "../response/outcome-view.tsx";
import { ResultList } from "../response/result-list.tsx";
import { markFaults } from "./fault-marks.ts";
import { activeResults, shownResult } from "./results.ts";
import { SignInForm } from "./sign-in-form.tsx";

/** What the response pane holds once its tab has results. */
export function ResultsView(): VNode {
  const result = shownResult.value;
  const challenge = activeResults.value.challenge.value;
  return (
    <>
      <FaultMarks />
      <ResultList />
      {challenge && <SignInForm key={challenge.host} challenge={challenge} />}
      {result && <OutcomeView result={result} />}
    </>
  );
}

function FaultMarks(): null {
  const { list, progress } = activeResults.value;
  const view = editorView.value;
  useLayoutEffect(() => view && markFaults(view, list.value), [view, list.value, progress.value]);
  return null;
}
