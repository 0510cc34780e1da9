import type { Text } from "@codemirror/state";
import { batch, computed, effect, type ReadonlySignal, type Signal, signal } from "@preact/signals";
import type { VariableValues } from "../../core/language/variables.ts";
import type { Verdict } from "../../core/run/judge.ts";
import type { Share } from "../../core/share.ts";
import { type Arrival, bodyOf } from "../api/body.ts";
import type { Reply } from "../api/proxy.ts";
import { activeTab, keptTabIds } from "./tabs.ts";

/** Positions in an outcome count from the start of the request's text. */
export type Outcome =
  | { state: "queued" }
  | { state: "sending"; arrival?: Arrival }
  /** The request has errors and was not sent. */
  | { state: "invalid"; errors: { from: number; message: string }[] }
  /** Its turn never came. */
  | { state: "skipped"; because: "cancelled" | "declined" | "failure" }
  /** It was sent, and the user stopped waiting. */
  | { state: "cancelled"; mayWrite: boolean }
  /** The Worker refused the request or got no answer. */
  /** `isRefused`: the Worker turned it away, so the cluster never saw it. */
  | { state: "failed"; message: string; isRefused?: boolean }
  /** A recorded reply came with a share, and `at` says when its author got it. */
  | {
      state: "answered";
      reply: Reply;
      verdict: Verdict;
      recorded?: { at?: string };
    };

/** One request that the user asked to send, and what has become of it. */
export interface Result {
  /** The request's first line, as typed. */
  title: string;
  /** The whole request, as typed. */
  text: string;
  /** The URL of the host, once it is known. */
  host?: string;
  /** Where the request started when it was sent. `currentPosition` says where it is now. */
  line?: number;
  /** The tab's text when it was sent, and the request's start in it. A recorded result has none. */
  origin?: { document: Text; from: number };
  /** The values of the variables when it was sent. A recorded result has none. */
  variables?: VariableValues;
  outcome: Signal<Outcome>;
}

/** A host answered 401, and credentials typed into the page could change that. */
export interface Challenge {
  host: string;
  wereRefused: boolean;
  retry: () => void;
}

/** What a tab has sent. It lasts as long as the tab and the page. */
export interface TabResults {
  list: Signal<readonly Result[]>;
  /** The result the user chose to look at. Without one, the pane shows `latest`. */
  picked: Signal<Result | undefined>;
  latest: Signal<Result | undefined>;
  /** One for each send that has not ended, oldest first. */
  running: Signal<readonly AbortController[]>;
  /** Goes up soon after outcomes change. What sums up a long list watches this, and not each outcome. */
  progress: Signal<number>;
  challenge: Signal<Challenge | undefined>;
  /** The body that `${body.…}` reads next. */
  previousResponse?: Blob;
}

const resultsByTab = new Map<string, TabResults>();

effect(() => {
  const kept = keptTabIds.value;
  for (const id of resultsByTab.keys()) {
    if (!kept.has(id)) resultsByTab.delete(id);
  }
});

function resultsOf(tabId: string): TabResults {
  const results = resultsByTab.get(tabId) ?? {
    list: signal([]),
    picked: signal(undefined),
    latest: signal(undefined),
    running: signal([]),
    progress: signal(0),
    challenge: signal(undefined),
  };
  resultsByTab.set(tabId, results);
  return results;
}

export const activeResults: ReadonlySignal<TabResults> = computed(() => resultsOf(activeTab.value?.id ?? ""));

export const shownResult: ReadonlySignal<Result | undefined> = computed(() => {
  const { picked, latest } = activeResults.value;
  return picked.value ?? latest.value;
});

export const isSending: ReadonlySignal<boolean> = computed(
  () => activeResults.value.running.value.length > 0,
);

/** Replaces a tab's finished results. Those still on their way stay, so that no answer goes unseen. */
export function beginResults(results: TabResults, added: Result[]): void {
  batch(() => {
    results.list.value = [...results.list.peek().filter(isUnfinished), ...added];
    results.picked.value = undefined;
    results.latest.value = added[0];
    results.challenge.value = undefined;
  });
}

/** Stops waiting for the active tab's requests in flight, and drops those queued. False if there are none. */
export function cancelSending(): boolean {
  const running = activeResults.peek().running.peek();
  for (const controller of running) controller.abort();
  return running.length > 0;
}

export function isUnfinished(result: Result): boolean {
  const { state } = result.outcome.peek();
  return state === "queued" || state === "sending";
}

export function hasFailed(result: Result): boolean {
  const outcome = result.outcome.peek();
  if (outcome.state !== "answered") return outcome.state === "invalid" || outcome.state === "failed";
  return outcome.verdict.kind === "failed";
}

export type RecordedResponse = NonNullable<Share["responses"]>[number];

/** Shows a share's responses in its tab, marked as recorded, until something is sent there. */
export function showRecorded(tabId: string, responses: readonly RecordedResponse[]): void {
  const results = resultsOf(tabId);
  const recorded = responses.map(recordedResult);
  beginResults(results, recorded);
  results.latest.value = recorded.at(-1);
}

function recordedResult(response: RecordedResponse): Result {
  const { line, method = "", path = "", body, encoding, recordedAt } = response;
  const bytes = encoding ? decodeBase64(body) : new TextEncoder().encode(body);
  const reply: Reply = {
    status: response.status,
    statusText: response.statusText ?? "",
    contentType: response.contentType ?? (/^\s*[{[]/.test(body) ? "application/json" : "text/plain"),
    warnings: response.warnings ?? [],
    ...bodyOf(bytes),
    milliseconds: response.milliseconds ?? 0,
    complete: !response.truncated,
  };
  const verdict: Verdict = { kind: reply.status >= 400 ? "failed" : "ok", isInDoubt: false };
  const title = `${method} ${path}`.trim() || "Response";
  return {
    title,
    text: title,
    line,
    outcome: signal({ state: "answered", reply, verdict, recorded: { at: recordedAt } }),
  };
}

/** Anyone can write a share, so a body that is not the base64 it claims to be is shown as it stands. */
function decodeBase64(body: string): Uint8Array<ArrayBuffer> {
  try {
    return Uint8Array.from(atob(body), (character) => character.charCodeAt(0));
  } catch {
    return new TextEncoder().encode(body);
  }
}

/** A request that left the page and has ended. It has no status if no answer came. */
export interface Answered {
  text: string;
  host: string;
  status?: number;
  milliseconds: number;
  /** When it was sent, in milliseconds since 1970. */
  time: number;
}

type Listener = (answered: Answered, mayWrite: boolean) => void;

const listeners = new Set<Listener>();

/** Tells `listener` of each request that ends. Returns a way to stop. */
export function onAnswered(listener: Listener): () => void {
  listeners.add(listener);
  return () => listeners.delete(listener);
}

export function announceAnswered(answered: Answered, mayWrite = false): void {
  for (const listener of listeners) listener(answered, mayWrite);
}
