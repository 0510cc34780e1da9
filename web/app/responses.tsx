import type { VNode } from "preact";
import { loadApi } from "../api/definitions.ts";
import { loadResultsView, ResponsePane } from "../response/response-pane.tsx";
import { createSending as create, type Sending } from "../run/sending.ts";
import type { Page } from "./page.ts";

export type { Sending };

export function createSending(page: Omit<Page, "sending" | "commands" | "loadNames" | "panels">): Sending {
  const { hosts, cluster } = page;

  /** Keeps the bar true: requests may have changed the cluster's health, or found the connection changed. */
  async function refreshConnection(hasFailed: boolean): Promise<void> {
    const { state, hidesHealth } = cluster.status.peek();
    if (hasFailed || state === "unreachable" || hosts.configError.peek()) await hosts.loadConfig();
    if (hasFailed || !hidesHealth) cluster.checkSoon();
  }

  return create({
    ...page,
    loadApi: () => loadApi(cluster.engine.peek()),
    loadViews: loadResultsView,
    isSignedOut: () => page.worker.session.challenge.peek() !== undefined,
    onUnauthorized: cluster.markUnauthorized,
    onContact: refreshConnection,
  });
}

export function Responses({ page }: { page: Page }): VNode {
  return <ResponsePane page={page} />;
}
