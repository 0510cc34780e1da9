import { computed, effect, type ReadonlySignal, signal } from "@preact/signals";
import { string } from "valibot";
import { type EsConfig, type HostSummary, SANDBOX_ID } from "../../../core/deployment/config.ts";
import { describeError } from "../../../core/text/wording.ts";
import type { WorkerClient } from "../../api/worker.ts";
import type { Preferences } from "../../storage/preferences.ts";
import type { Notify } from "../../ui/notices.ts";

const SANDBOX_POLL_MS = 700;

/** The Worker's configuration, and which of its hosts this window sends to. */
export interface Hosts {
  readonly config: ReadonlySignal<EsConfig | undefined>;
  /** Why the latest attempt to read the configuration failed. */
  readonly configError: ReadonlySignal<string | undefined>;
  readonly list: ReadonlySignal<HostSummary[]>;
  /** Undefined while no host is known, as when the sandbox is starting. */
  readonly current: ReadonlySignal<HostSummary | undefined>;
  /** Unlike `current`, this is known while the sandbox starts. */
  readonly currentId: ReadonlySignal<string | undefined>;
  /** Reads the configuration, and keeps reading it while the sandbox starts. Never rejects. */
  loadConfig(): Promise<void>;
  find(idOrUrl: string | undefined): HostSummary | undefined;
  /** The label of the host with this id, even if it is not configured any more. */
  findLabel(id: string): string;
  choose(id: string): void;
  /** The id of the host to send to, once the configuration has been read. Throws if the user declines to sign in. */
  resolveId(): Promise<string | undefined>;
  /** From now on, clears a stored choice that the configuration does not list, and says so. */
  watchChoice(): void;
}

export function createHosts(worker: WorkerClient, preferences: Preferences, notify: Notify): Hosts {
  const config = signal<EsConfig | undefined>();
  const configError = signal<string | undefined>();
  const chosenId = preferences.perWindow("host", "", string());
  const list = computed(() => config.value?.hosts ?? []);
  const current = computed(() => find(chosenId.value) ?? find(config.value?.host));
  const currentId = computed(() => (config.value?.sandbox ? SANDBOX_ID : current.value?.id));
  let nextPoll: ReturnType<typeof setTimeout> | undefined;

  async function loadConfig(): Promise<void> {
    try {
      const response = await worker.call("/api/console/es_config");
      config.value = await response.json();
      configError.value = undefined;
    } catch (error) {
      configError.value = describeError(error);
    }
    clearTimeout(nextPoll);
    if (config.peek()?.sandbox?.state === "starting") nextPoll = setTimeout(loadConfig, SANDBOX_POLL_MS);
  }

  function find(idOrUrl: string | undefined): HostSummary | undefined {
    return list.value.find(({ id, url }) => id === idOrUrl || url === idOrUrl);
  }

  function findLabel(id: string): string {
    const host = find(id);
    if (!host && id === SANDBOX_ID) return "Sandbox";
    return host?.name ?? (host?.url ?? id).replace(/^https?:\/\/|\/$/g, "");
  }

  async function resolveId(): Promise<string | undefined> {
    if (!config.peek()) {
      const loading = loadConfig();
      await Promise.race([loading, worker.session.untilRefused()]);
      await worker.session.askToSignIn();
      await loading;
    }
    // If the configuration cannot be read, the stored choice is still better than the Worker's default.
    return config.peek() ? currentId.peek() : chosenId.peek();
  }

  function forgetUnlistedChoice(): void {
    const fallback = current.value;
    if (!fallback || !chosenId.value || find(chosenId.value)) return;
    chosenId.value = "";
    const message = `The host you chose earlier is no longer configured. Requests now go to ${findLabel(fallback.id)}.`;
    notify({ kind: "info", message });
  }

  return {
    config,
    configError,
    list,
    current,
    currentId,
    loadConfig,
    find,
    findLabel,
    choose(id) {
      chosenId.value = id;
    },
    resolveId,
    watchChoice: () => void effect(forgetUnlistedChoice),
  };
}

/** The cluster credentials that were typed into this page. They are kept in memory and written nowhere. */
export interface Credentials {
  /** The Authorization header for each host's id. */
  readonly byHost: ReadonlySignal<ReadonlyMap<string, string>>;
  keep(host: string, authorization: string): void;
  forget(host: string): void;
  /** Forgets the credentials of every host, in this window and in all others of the site. */
  forgetEverywhere(): void;
}

export function createCredentials(): Credentials {
  const byHost = signal<ReadonlyMap<string, string>>(new Map());
  let signOuts: BroadcastChannel | undefined;

  function forgetAll(): void {
    byHost.value = new Map();
  }

  function listenForSignOut(): BroadcastChannel {
    // A page that the browser keeps for its Back button would miss the message.
    addEventListener("pagehide", forgetAll);
    const channel = new BroadcastChannel("searchpad:sign-out");
    channel.addEventListener("message", forgetAll);
    return channel;
  }

  return {
    byHost,
    keep(host, authorization) {
      signOuts ??= listenForSignOut();
      byHost.value = new Map(byHost.peek()).set(host, authorization);
    },
    forget(host) {
      byHost.value = new Map([...byHost.peek()].filter(([id]) => id !== host));
    },
    forgetEverywhere() {
      forgetAll();
      signOuts ??= listenForSignOut();
      signOuts.postMessage(null);
    },
  };
}
