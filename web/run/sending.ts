import {
  type ChangeDesc,
  ChangeSet,
  type Extension,
  StateEffect,
  StateField,
  type Text,
} from "@codemirror/state";
import { EditorView } from "@codemirror/view";
import { batch, computed, effect, type ReadonlySignal, signal } from "@preact/signals";
import { parseWholeTree } from "../editor/language.ts";
import { forgetSuggestions } from "../editor/on-demand.ts";
import { findChosenBlocks } from "../editor/requests.ts";
import { reportMissingCode } from "../ui/notices.ts";
import type { Recording } from "./outcome.ts";
import { createTabResults, findResponded, type Result, type TabResults } from "./results.ts";
import { createRun, type Plan, type RunServices } from "./run.ts";

export interface SendingServices extends Omit<RunServices, "confirm" | "onWrite"> {
  tabs: {
    active: ReadonlySignal<{ id: string } | undefined>;
    opened: ReadonlySignal<readonly { id: string }[]>;
    /** The tabs that are open or can be reopened. */
    keptIds: ReadonlySignal<ReadonlySet<string>>;
  };
  variables: { values: ReadonlySignal<Plan["variables"]> };
}

/** Starts the runs of a page, and holds each tab's results. */
export interface Sending {
  /** The results of the active tab. */
  active: ReadonlySignal<TabResults>;
  isRecordedShown: ReadonlySignal<boolean>;
  /** The request editor needs this, so that results can find their requests after edits. */
  extension: Extension;
  /** Goes up with each edit, for whatever shows a line number. */
  editCount: ReadonlySignal<number>;
  /** Sends the request at the cursor, or every request that the selection touches, one after another. */
  send(view: EditorView): boolean;
  /** Cancels the active tab's runs. Returns false if there are none. */
  cancel(): boolean;
  /** Shows a share's responses in its tab, marked as recorded, until something is sent there. */
  showRecorded(tabId: string, recordings: readonly Recording[]): void;
  /** Calls `listener` with the host's id whenever a request that may write has ended. */
  onWrite(listener: (host: string) => void): void;
  /** After this call, leaving the page stops every run, and closing a tab stops the runs of that tab. */
  watch(): void;
}

export function createSending(page: SendingServices): Sending {
  const { tabs, notify } = page;
  const resultsByTab = new Map<string, TabResults>();
  const writeListeners = new Set<(host: string) => void>();
  const active = computed(() => findResults(tabs.active.value?.id ?? ""));
  const editCount = signal(0);
  const services: RunServices = {
    ...page,
    confirm: async (...question) => (await import("./prompts.tsx")).confirmRisks(page.hosts, ...question),
    onWrite(host) {
      for (const listener of writeListeners) listener(host);
    },
  };

  function findResults(tabId: string): TabResults {
    const results = resultsByTab.get(tabId) ?? createTabResults();
    resultsByTab.set(tabId, results);
    return results;
  }

  function send(view: EditorView): boolean {
    forgetSuggestions(view);
    // A half-parsed request must never be sent, so this parses the whole text.
    const nodes = findChosenBlocks(view.state, parseWholeTree(view.state));
    if (nodes.length === 0) {
      notify({
        kind: "info",
        message: "Nothing to send here. Put the cursor in a request, such as GET _search.",
      });
      return true;
    }
    const results = active.peek();
    const plan = { document: view.state.doc, nodes, variables: page.variables.values.peek() };
    void createRun(plan, results, services).start();
    followEdits(view, results.list.peek());
    return true;
  }

  async function showRecorded(results: TabResults, recordings: readonly Recording[]): Promise<void> {
    const before = results.list.peek();
    const [{ readRecording }, api] = await Promise.all([
      import("./outcome.ts"),
      page.loadApi(),
      page.loadViews(),
    ]);
    const recorded = await Promise.all(recordings.map((recording) => readRecording(recording, api)));
    // If the user has sent something meanwhile, its results stay.
    if (results.list.peek() !== before) return;
    batch(() => {
      results.begin(recorded);
      results.latest.value = recorded.at(-1);
    });
  }

  function watch(): void {
    function leave(): void {
      for (const results of resultsByTab.values()) results.cancel("left");
    }
    // A browser breaks off the request in flight before `pagehide`, which would let the next one go.
    addEventListener("beforeunload", leave);
    addEventListener("pagehide", leave);
    effect(() => {
      const open = new Set(tabs.opened.value.map(({ id }) => id));
      const kept = tabs.keptIds.value;
      for (const [id, results] of resultsByTab) {
        if (!open.has(id)) results.cancel("closed");
        if (!kept.has(id)) resultsByTab.delete(id);
      }
    });
  }

  return {
    active,
    isRecordedShown: computed(() => {
      const shown = active.value.shown.value;
      return shown !== undefined && findResponded(shown)?.recorded !== undefined;
    }),
    extension: [
      editsSince,
      EditorView.updateListener.of(({ docChanged }) => {
        if (docChanged) editCount.value += 1;
      }),
    ],
    editCount,
    send,
    cancel: () => active.peek().cancel(),
    showRecorded(tabId, recordings) {
      showRecorded(findResults(tabId), recordings).catch(() => reportMissingCode(notify));
    },
    onWrite: (listener) => void writeListeners.add(listener),
    watch,
  };
}

type Edits = ReadonlyMap<Text, ChangeDesc>;

const follow = StateEffect.define<Edits>();

function createUnedited(document: Text): ChangeDesc {
  return ChangeSet.empty(document.length).desc;
}

/**
 * The edits made since each text that results refer to, so that a keystroke costs the same however many
 * results there are. At first that is the text the tab opened with, for recorded results.
 */
export const editsSince: StateField<Edits> = StateField.define<Edits>({
  create: ({ doc }) => new Map([[doc, createUnedited(doc)]]),
  update(edits, { effects, docChanged, changes }) {
    for (const effect of effects) if (effect.is(follow)) return effect.value;
    if (!docChanged) return edits;
    return new Map([...edits].map(([document, earlier]) => [document, earlier.composeDesc(changes)]));
  },
});

/** Tracks edits only for the texts of these results. The newest result was sent from the present text. */
function followEdits(view: EditorView, results: readonly Result[]): void {
  const known = view.state.field(editsSince);
  const documents = new Set(results.flatMap(({ origin }) => origin?.document ?? []));
  const edits = new Map([...known].filter(([document]) => documents.has(document)));
  view.dispatch({ effects: follow.of(edits.set(view.state.doc, createUnedited(view.state.doc))) });
}
