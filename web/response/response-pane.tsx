import { Play } from "lucide-preact";
import type { VNode } from "preact";
import { useLayoutEffect } from "preact/hooks";
import { loadSending, resultsView } from "../run/load.ts";
import { activeResults, isSending } from "../run/results.ts";
import { config } from "../state/config.ts";
import { EmptyState } from "../ui/empty-state.tsx";
import { MODIFIER_KEY } from "../ui/modifier-key.ts";
import "./response-pane.css";

export function ResponsePane(): VNode {
  const hasResults = activeResults.value.list.value.length > 0;
  const Results = resultsView.value;
  useLayoutEffect(() => {
    if (hasResults) loadSending();
  }, [hasResults]);
  return (
    <section class="pane response-pane" aria-label="Response" aria-busy={isSending.value}>
      {hasResults ? Results && <Results /> : <NothingSent />}
    </section>
  );
}

function NothingSent(): VNode {
  const sandbox = config.value?.sandbox;
  if (sandbox?.state === "starting") {
    return (
      <EmptyState title="The sandbox cluster is starting">
        <p>{sandbox.message}</p>
        <p>You can write now. A request sent early waits for the cluster.</p>
      </EmptyState>
    );
  }
  return (
    <EmptyState icon={Play} title="The response will appear here">
      <p>
        Put the cursor in a request and press <kbd>{MODIFIER_KEY}</kbd> <kbd>Enter</kbd>, or use the button
        beside it. Select several to send them in order.
      </p>
    </EmptyState>
  );
}
