import type { Text } from "@codemirror/state";
import { batch, computed, effect, type ReadonlySignal, type Signal, signal } from "@preact/signals";
import type { Verdict } from "../../core/run/judge.ts";
import type { Share } from "../../core/sharing/share.ts";
import { type Arrival, bodyOf } from "../api/body.ts";
import type { ClusterResponse } from "../api/proxy.ts";
import { activeTab, keptTabIds, tabs } from "../state/tabs.ts";
import { reportMissingCode } from "../ui/on-demand.tsx";

/** Why a queue was stopped from outside: by Cancel, by leaving the page, or by closing its tab. */
export type Interruption = "cancelled" | "left" | "closed";

export type SkipReason = Interruption | "declined" | "failure" | "doubt" | "offline" | "signedOut";

/** Positions in an outcome count from the start of the request's text. */
export type Outcome =
  | { state: "queued" }
  | { state: "sending"; arrival?: Arrival }
  /** The request has errors and was not sent. */
  | { state: "invalid"; errors: { from: number; message: string }[] }
  /** Its turn never came. */
  | { state: "skipped"; because: SkipReason }
  /** It was sent, and the user stopped waiting. */
  | { state: "cancelled"; mayWrite: boolean; because: Interruption }
  | Failure
  /** A recorded reply came with a share, and `at` says when its author got it. */
  | {
      state: "answered";
      reply: ClusterResponse;
      verdict: Verdict;
      recorded?: { at?: string };
    };

/** The Worker refused the request, or no response came. */
export interface Failure {
  state: "failed";
  message: string;
  /** It was turned away, so the cluster never saw it. */
  isRefused?: boolean;
  /** It may write, and it may have reached the cluster. */
  isInDoubt?: boolean;
  /** The page lost its connection to the Worker. */
  isOffline?: boolean;
}

/** One request that the user asked to send, and what has become of it. */
export interface Result {
  /** The request's first line, as typed. */
  title: string;
  /** The whole request, as typed. */
  text: string;
  /** The id of the host, once it is known. */
  host?: string;
  /** Where the request started when it was sent. `currentPosition` says where it is now. */
  line?: number;
  /** The tab's text when it was sent, and the request's start in it. A recorded result has none. */
  origin?: { document: Text; from: number };
  /** The values of the variables when it was sent. */
  variables?: Readonly<Record<string, string>>;
  outcome: Signal<Outcome>;
}

/** A host answered 401, and credentials typed into the page could change that. */
export interface Challenge {
  host: string;
  wereRefused: boolean;
  /** The refused requests are on their way again, and it is not yet known whether the credentials work. */
  isRetrying?: boolean;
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
  for (const [id, results] of resultsByTab) {
    if (kept.has(id)) continue;
    interrupt(results, "closed");
    resultsByTab.delete(id);
  }
});

/** From now on, leaving the page stops every queue, and closing a tab stops those of that tab. */
export function stopAbandonedQueues(): void {
  function leave(): void {
    for (const results of resultsByTab.values()) interrupt(results, "left");
  }
  // A browser breaks off the request in flight before `pagehide`, which would let the next one go.
  addEventListener("beforeunload", leave);
  addEventListener("pagehide", leave);
  effect(() => {
    const open = new Set(tabs.value.map(({ id }) => id));
    for (const [id, results] of resultsByTab) if (!open.has(id)) interrupt(results, "closed");
  });
}

function interrupt({ running }: TabResults, reason: Interruption): void {
  for (const controller of running.peek()) controller.abort(reason);
}

export function readInterruption({ reason }: AbortSignal): Interruption {
  return reason === "left" || reason === "closed" ? reason : "cancelled";
}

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
  const wasSending = isSending.peek();
  interrupt(activeResults.peek(), "cancelled");
  return wasSending;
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

export function isPartial(result: Result): boolean {
  const outcome = result.outcome.peek();
  return outcome.state === "answered" && outcome.verdict.kind === "partial";
}

/** The response that a result received, if it did. */
export function findReceived(
  result: Result,
): { response: ClusterResponse; recorded?: { at?: string } } | undefined {
  const outcome = result.outcome.peek();
  return outcome.state === "answered" ? { response: outcome.reply, recorded: outcome.recorded } : undefined;
}

export type RecordedResponse = NonNullable<Share["responses"]>[number];

type RecordedRequest = RecordedResponse & Partial<Pick<Result, "text" | "variables">>;

/** Shows a share's responses in its tab, marked as recorded, until something is sent there. */
export function showRecorded(tabId: string, responses: readonly RecordedRequest[]): void {
  const results = resultsOf(tabId);
  const recorded = responses.map((response) => recordedResult(response, results));
  beginResults(results, recorded);
  results.latest.value = recorded.at(-1);
}

function recordedResult(response: RecordedRequest, { progress }: TabResults): Result {
  const { line, method = "", path = "", body, encoding, recordedAt } = response;
  const bytes = encoding ? decodeBase64(body) : new TextEncoder().encode(body);
  const reply: ClusterResponse = {
    status: response.status,
    statusText: response.statusText ?? "",
    contentType: response.contentType ?? (/^\s*[{[]/.test(body) ? "application/json" : "text/plain"),
    warnings: response.warnings ?? [],
    ...bodyOf(bytes),
    milliseconds: response.milliseconds ?? 0,
    complete: !response.truncated,
  };
  const verdict: Verdict = { kind: reply.status >= 400 ? "failed" : "ok", isInDoubt: false };
  const answered = { state: "answered", reply, recorded: { at: recordedAt } } as const;
  const outcome = signal<Outcome>({ ...answered, verdict });
  // The code that reads a body for failures is not in the first script, so the status stands in until it loads.
  import("./verdict.ts")
    .then(async ({ judgeRecorded }) => {
      outcome.value = { ...answered, verdict: await judgeRecorded(method, path, reply) };
      progress.value += 1;
    })
    .catch(reportMissingCode);
  const title = `${method} ${path}`.trim() || "Response";
  return {
    title,
    text: response.text ?? title,
    variables: response.variables,
    line,
    outcome,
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

const writeListeners = new Set<(host: string) => void>();

/** Tells `listener` the host's id whenever a request that may write has ended. */
export function onWriteEnded(listener: (host: string) => void): void {
  writeListeners.add(listener);
}

export function announceWriteEnded(host: string): void {
  for (const listener of writeListeners) listener(host);
}
