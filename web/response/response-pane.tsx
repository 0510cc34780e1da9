import type { ReadonlySignal } from "@preact/signals";
import { Play } from "lucide-preact";
import type { VNode } from "preact";
import type { EsConfig } from "../../core/deployment/config.ts";
import type { EditorHandle } from "../editor/environment.ts";
import type { SignInServices } from "../run/prompts.tsx";
import type { RunHosts } from "../run/run.ts";
import type { Sending } from "../run/sending.ts";
import { EmptyState } from "../ui/messages.tsx";
import { onDemand } from "../ui/on-demand.tsx";
import { MODIFIER_KEY } from "../ui/platform.ts";
import type { ViewSettings } from "./viewing.ts";
import "./response-pane.css";

/** What the response pane needs from its page. */
export interface PaneServices extends SignInServices {
  sending: Pick<Sending, "active" | "editCount">;
  editor: Pick<EditorHandle, "view" | "focus">;
  hosts: RunHosts & {
    currentId: ReadonlySignal<string | undefined>;
    config: ReadonlySignal<Pick<EsConfig, "sandbox"> | undefined>;
  };
  settings: ViewSettings;
}

export interface PaneProps {
  page: PaneServices;
}

/** Loads the code that shows results, which is not in the first script. */
export const loadResultsView = (): Promise<typeof import("./results-view.tsx")> =>
  import("./results-view.tsx");

const ResultsView = onDemand(async () => (await loadResultsView()).ResultsView);

export function ResponsePane({ page }: PaneProps): VNode {
  const { list, running } = page.sending.active.value;
  return (
    <section class="pane response-pane" aria-label="Response" aria-busy={running.value.length > 0}>
      {list.value.length > 0 ? <ResultsView page={page} /> : <NothingSent page={page} />}
    </section>
  );
}

function NothingSent({ page }: PaneProps): VNode {
  const sandbox = page.hosts.config.value?.sandbox;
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
