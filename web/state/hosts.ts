import { computed, effect, type ReadonlySignal } from "@preact/signals";
import { string } from "valibot";
import { type EsConfig, SANDBOX_ID } from "../../core/deployment/config.ts";
import { config, loadConfig } from "./config.ts";
import { notify } from "./notices.ts";
import { windowPreference } from "./preferences.ts";
import { askToSignIn, untilTurnedAway } from "./session.ts";

export type Host = EsConfig["hosts"][number];

const chosenId = windowPreference("host", "", string());

export const hosts: ReadonlySignal<Host[]> = computed(() => config.value?.hosts ?? []);

/** Where requests go. Undefined while no host is known, as when the sandbox is starting. */
export const currentHost: ReadonlySignal<Host | undefined> = computed(
  () => findHost(chosenId.value) ?? findHost(config.value?.host),
);

/** Unlike `currentHost`, this is known while the sandbox starts, and stays the same when it starts again. */
export const currentHostId: ReadonlySignal<string | undefined> = computed(() =>
  config.value?.sandbox ? SANDBOX_ID : currentHost.value?.id,
);

export function findHost(idOrUrl: string | undefined): Host | undefined {
  return hosts.value.find(({ id, url }) => id === idOrUrl || url === idOrUrl);
}

/**
 * The id of the host to send to. If the configuration cannot be read, the stored choice still beats the default.
 * Throws when the user declines to sign in.
 */
export async function hostToUse(): Promise<string | undefined> {
  if (!config.peek()) {
    const loading = loadConfig();
    await Promise.race([loading, untilTurnedAway()]);
    await askToSignIn();
    await loading;
  }
  return config.peek() ? currentHostId.peek() : chosenId.peek();
}

export function chooseHost(id: string): void {
  chosenId.value = id;
}

export function hostLabel(host: Host): string {
  return host.name ?? shortAddress(host.url);
}

/** The label of the host with this id, even if it is not configured any more. */
export function findHostLabel(id: string): string {
  const host = findHost(id);
  if (host) return hostLabel(host);
  return id === SANDBOX_ID ? "Sandbox" : shortAddress(id);
}

function shortAddress(url: string): string {
  return url.replace(/^https?:\/\/|\/$/g, "");
}

/** From now on, clears a stored choice that the configuration no longer lists, and says so. */
export function forgetStaleHost(): void {
  effect(() => {
    const fallback = currentHost.value;
    const chosen = chosenId.value;
    if (!fallback || !chosen || findHost(chosen)) return;
    chooseHost("");
    notify({
      kind: "info",
      message: `The host you chose earlier is no longer configured. Requests now go to ${hostLabel(fallback)}.`,
    });
  });
}
