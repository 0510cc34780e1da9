import { computed, effect, type ReadonlySignal, type Signal, signal } from "@preact/signals";
import type { Reply } from "../api/proxy.ts";
import { activeTab, tabs } from "./tabs.ts";

export type Outcome =
  | { state: "queued" }
  | { state: "sending" }
  /** The request has errors and was not sent. */
  | { state: "invalid"; errors: { line: number; message: string }[] }
  /** The Worker refused the request or got no answer. */
  | { state: "failed"; message: string }
  | { state: "answered"; reply: Reply };

/** One request that the user asked to send, and what has become of it. */
export interface Result {
  /** The request's first line, as typed. */
  title: string;
  line: number;
  outcome: Signal<Outcome>;
}

/** What a tab has sent. It lasts as long as the tab and the page. */
export interface TabResults {
  list: Signal<readonly Result[]>;
  /** The result the user chose to look at. Without one, the pane follows the latest. */
  picked: Signal<Result | undefined>;
  /** The body that `${body.…}` reads next. */
  previousResponse?: string;
}

const resultsByTab = new Map<string, TabResults>();

effect(() => {
  const open = new Set(tabs.value.map((tab) => tab.id));
  for (const id of resultsByTab.keys()) {
    if (!open.has(id)) resultsByTab.delete(id);
  }
});

export const activeResults: ReadonlySignal<TabResults> = computed(() => {
  const id = activeTab.value?.id ?? "";
  const results = resultsByTab.get(id) ?? { list: signal([]), picked: signal(undefined) };
  resultsByTab.set(id, results);
  return results;
});

export const shownResult: ReadonlySignal<Result | undefined> = computed(() => {
  const { list, picked } = activeResults.value;
  return picked.value ?? list.value.findLast((result) => result.outcome.value.state !== "queued");
});

export const isSending: ReadonlySignal<boolean> = computed(
  () => activeResults.value.list.value.findLast(isUnfinished) !== undefined,
);

/** Replaces a tab's finished results. Those still on their way stay, so that no answer goes unseen. */
export function beginResults(results: TabResults, added: Result[]): void {
  results.list.value = [...results.list.peek().filter(isUnfinished), ...added];
  results.picked.value = undefined;
}

function isUnfinished(result: Result): boolean {
  const { state } = result.outcome.value;
  return state === "queued" || state === "sending";
}
