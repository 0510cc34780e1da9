import type { Text } from "@codemirror/state";
import { batch, computed, type ReadonlySignal, type Signal, signal } from "@preact/signals";
import type { FailedItem } from "../../core/run/failed-items.ts";
import type { Verdict } from "../../core/run/judge.ts";
import type { SendFailure, StopReason } from "../../core/run/runner.ts";
import type { Share } from "../../core/sharing/share.ts";
import type { RoutedRequest } from "../../core/table/table.ts";
import type { IncomingBody } from "../api/body.ts";
import type { ClusterResponse } from "../api/proxy.ts";
import type { Run } from "./run.ts";

/** A longer request line is cut to this many characters in a result's title. */
export const TITLE_LENGTH = 300;

/** Why a run was stopped from outside: by Cancel, by leaving the page, or by closing its tab. */
export type Interruption = "cancelled" | "left" | "closed";

export type SkipReason = Interruption | Exclude<StopReason, "aborted">;

/** Positions in an outcome count from the start of the request's text. */
export type Outcome =
  | { state: "queued" }
  | { state: "sending"; incoming?: IncomingBody }
  /** The request has errors and was not sent. */
  | { state: "invalid"; errors: { from: number; message: string }[] }
  /** The run stopped before this request was sent. */
  | { state: "skipped"; because: SkipReason }
  /** The request was sent, and the user stopped waiting. */
  | { state: "cancelled"; mayWrite: boolean; because: Interruption }
  | ({ state: "failed" } & SendFailure)
  | Responded;

export interface Responded {
  state: "responded";
  response: ClusterResponse;
  verdict: Verdict;
  /** Missing for a recorded response whose request line does not show what was sent. */
  request: RoutedRequest | undefined;
  /** Set if the response came with a share. `at` says when its author got it. */
  recorded?: { at?: string };
  /** A page of the failed items, after the first `skip`. The response is read again, so that none need be kept. */
  readFailedItems: ((skip: number, signal: AbortSignal) => Promise<FailedItem[]>) | undefined;
}

/** One request that the user asked to send, and its outcome. */
export interface Result {
  /** The request's first line, as typed. */
  title: string;
  /** The whole request, as typed. */
  text: string;
  /** The id of the host, once it is known. */
  host?: string;
  /** Where the request started when it was sent. `findPosition` says where edits have moved it. */
  line?: number;
  /** The tab's text when it was sent, and the request's start in it. A recorded result has none. */
  origin?: { document: Text; from: number };
  /** The values of the variables when it was sent. */
  variables?: Readonly<Record<string, string>>;
  outcome: Signal<Outcome>;
}

export type RecordedResponse = NonNullable<Share["responses"]>[number];

/** A host responded with 401, and credentials typed into the page could change that. */
export interface Challenge {
  host: string;
  /** The refused requests already had typed credentials. */
  wereRefused: boolean;
  /** The refused requests are on their way again, and it is not yet known whether the credentials work. */
  isRetrying?: boolean;
  run: Run;
}

/** What one editor tab has sent. It lasts as long as the tab and the page. */
export interface TabResults {
  list: Signal<readonly Result[]>;
  /** The result that the user chose to look at. */
  picked: Signal<Result | undefined>;
  latest: Signal<Result | undefined>;
  /** The picked result, or else the latest. */
  shown: ReadonlySignal<Result | undefined>;
  /** The runs that have not ended, oldest first. */
  running: Signal<readonly Run[]>;
  /** Goes up soon after outcomes change. A summary of a long list watches this instead of every outcome. */
  progress: Signal<number>;
  challenge: Signal<Challenge | undefined>;
  /** The body that `${body.…}` reads next, in a request to the same host. */
  previousResponse?: Blob;
  previousHost?: string | undefined;
  /** Replaces the finished results. Unfinished ones stay, so that no response goes unseen. */
  begin(added: Result[]): void;
  /** Cancels every run. Returns false if there is none. */
  cancel(reason?: Interruption): boolean;
}

export function createTabResults(): TabResults {
  const list = signal<readonly Result[]>([]);
  const picked = signal<Result | undefined>();
  const latest = signal<Result | undefined>();
  const running = signal<readonly Run[]>([]);
  const challenge = signal<Challenge | undefined>();
  return {
    list,
    picked,
    latest,
    shown: computed(() => picked.value ?? latest.value),
    running,
    progress: signal(0),
    challenge,
    begin(added) {
      batch(() => {
        list.value = [...list.peek().filter(isUnfinished), ...added];
        picked.value = undefined;
        latest.value = added[0];
        challenge.value = undefined;
      });
    },
    cancel(reason) {
      const runs = running.peek();
      for (const run of runs) run.cancel(reason);
      return runs.length > 0;
    },
  };
}

export function isUnfinished(result: Result): boolean {
  const { state } = result.outcome.peek();
  return state === "queued" || state === "sending";
}

/** The result's outcome, if that is a response. */
export function findResponded(result: Result): Responded | undefined {
  const outcome = result.outcome.peek();
  return outcome.state === "responded" ? outcome : undefined;
}
