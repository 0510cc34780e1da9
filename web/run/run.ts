import type { Text } from "@codemirror/state";
import type { SyntaxNode } from "@lezer/common";
import { batch, type ReadonlySignal, signal } from "@preact/signals";
import type { Api } from "../../core/api/api.ts";
import type { HostSummary } from "../../core/deployment/config.ts";
import { describeError } from "../../core/text/wording.ts";
import type { ClusterProxy } from "../api/proxy.ts";
import { type Notify, reportMissingCode } from "../ui/notices.ts";
import type { Job, PageStep, Risk } from "./queue.ts";
import { type Interruption, type Result, type TabResults, TITLE_LENGTH } from "./results.ts";

export interface RunHosts {
  find(id: string | undefined): HostSummary | undefined;
  findLabel(id: string): string;
  /** The id of the host to send to, or undefined for the Worker's default. It may reject with a message to show. */
  resolveId(): Promise<string | undefined>;
}

interface HistoryEnding {
  status?: number;
  label?: string;
  tone: string;
  milliseconds: number;
}

/** What a run needs from its page. */
export interface RunServices {
  hosts: RunHosts;
  proxy: Pick<ClusterProxy, "send">;
  credentials: { byHost: ReadonlySignal<ReadonlyMap<string, string>> };
  settings: { stopOnFailure: ReadonlySignal<boolean>; confirmDestructive: ReadonlySignal<boolean> };
  history: {
    /** Records a request that is about to leave, and returns a function that records how it ended. */
    record(request: { text: string; host?: string; time: number }): (ending: HistoryEnding) => void;
    /** Resolves when what was recorded would survive a crash. */
    save(): Promise<void>;
  };
  notify: Notify;
  loadApi(): Promise<Api>;
  /** Loads the code that shows results. Nothing is sent without it. */
  loadViews(): Promise<unknown>;
  /** Whether the Worker refuses this browser until the user signs in. */
  isSignedOut(): boolean;
  /** Asks the user whether to send these destructive requests. */
  confirm(risks: Risk[], host: string | undefined, signal: AbortSignal): Promise<boolean>;
  /** A request that may write has ended. */
  onWrite(host: string): void;
  /** The host responded with 401. */
  onUnauthorized(host: string | undefined): void;
  /** A run has ended after trying to reach a host that did not refuse it. `hasFailed` means that a response is missing. */
  onContact(hasFailed: boolean): void;
}

/** The requests that the user chose. They are fixed when the run is made, so later edits do not change them. */
export interface Plan {
  document: Text;
  nodes: readonly SyntaxNode[];
  variables: Readonly<Record<string, string>>;
}

/** Requests that are sent in order to one host. The promises resolve when sending ends, and never reject. */
export interface Run {
  /** Lists the requests as queued results at once, and then sends them. */
  start(): Promise<void>;
  /** Stops waiting for the request in flight, and drops those that are queued. */
  cancel(reason?: Interruption): void;
  /** Sends again what the host refused with 401, and what was left unsent because of that. */
  retry(): Promise<void>;
}

export function createRun(plan: Plan, results: TabResults, services: RunServices): Run {
  const { hosts, notify } = services;
  const run: Run = { start, cancel: (reason = "cancelled") => controller?.abort(reason), retry };
  const steps = plan.nodes.map((node): PageStep => {
    const result = createQueuedResult(plan, node);
    return { node, text: result.text, result };
  });
  /** Set while the run is sending. */
  let controller: AbortController | undefined;
  /** Set once the code that sends has loaded and the host is known. */
  let ready: { queue: typeof import("./queue.ts"); job: Job } | undefined;

  async function start(): Promise<void> {
    if (controller || ready) return;
    results.begin(steps.map(({ result }) => result));
    await track(async (signal) => {
      const loading = Promise.all([import("./queue.ts"), services.loadApi(), services.loadViews()]);
      const [host, code] = await Promise.all([
        hosts.resolveId(),
        loading.catch(() => reportMissingCode(notify)),
      ]);
      if (!code) return;
      const [queue, api] = code;
      ready = { queue, job: { run, plan, results, services, host, api, steps } };
      await queue.sendJob(ready.job, signal);
    });
  }

  async function retry(): Promise<void> {
    if (controller || !ready) return;
    const { queue } = ready;
    const job = queue.requeueRefused(ready.job);
    ready.job = job;
    await track((signal) => queue.sendJob(job, signal));
  }

  /** Lists the run as running during `work`. However that ends, no result is left waiting. */
  async function track(work: (signal: AbortSignal) => Promise<void>): Promise<void> {
    controller = new AbortController();
    results.running.value = [...results.running.peek(), run];
    let message = "";
    try {
      await work(controller.signal);
    } catch (error) {
      message = describeError(error);
      notify({ kind: "info", message });
    }
    controller = undefined;
    batch(() => {
      for (const { result, sent } of steps) {
        const { outcome } = result;
        const { state } = outcome.peek();
        if (state === "queued") outcome.value = { state: "skipped", because: "cancelled" };
        // This request may have left, so it must not be shown as unsent.
        if (state === "sending") outcome.value = { state: "failed", message, isInDoubt: sent?.mayWrite };
      }
      results.running.value = results.running.peek().filter((other) => other !== run);
    });
  }

  return run;
}

function createQueuedResult({ document, variables }: Plan, { from, to }: SyntaxNode): Result {
  const line = document.lineAt(from);
  return {
    title: document.sliceString(from, Math.min(line.to, from + TITLE_LENGTH)),
    text: document.sliceString(from, to),
    line: line.number,
    origin: { document, from },
    variables,
    outcome: signal({ state: "queued" }),
  };
}
