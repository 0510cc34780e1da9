import type { Extension } from "@codemirror/state";
import type { EditorView } from "@codemirror/view";
import { computed, type ReadonlySignal } from "@preact/signals";
import type { VNode } from "preact";
import { ResponsePane } from "../response/response-pane.tsx";
import * as results from "../run/results.ts";
import { sendChosen } from "../run/send.ts";
import { sentPlaces } from "../run/sent-places.ts";
import type { Page } from "./page.ts";

export interface Sending {
  active: ReadonlySignal<results.TabResults>;
  isRecordedShown: ReadonlySignal<boolean>;
  extension: Extension;
  send(view: EditorView): boolean;
  cancel(): boolean;
  showRecorded: typeof results.showRecorded;
  onWrite(listener: (host: string) => void): void;
  watch(): void;
}

export function createSending(_page: Omit<Page, "sending" | "commands" | "loadNames" | "panels">): Sending {
  return {
    active: results.activeResults,
    isRecordedShown: computed(() => {
      const outcome = results.shownResult.value?.outcome.value;
      return outcome?.state === "answered" && outcome.recorded !== undefined;
    }),
    extension: sentPlaces,
    send: (view) => sendChosen(view),
    cancel: () => results.cancelSending(),
    showRecorded: (tabId, responses) => results.showRecorded(tabId, responses),
    onWrite: (listener) => results.onWriteEnded(listener),
    watch: () => results.stopAbandonedQueues(),
  };
}

export function Responses(_props: { page: Page }): VNode {
  return <ResponsePane />;
}
