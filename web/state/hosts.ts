import { computed, effect, type ReadonlySignal } from "@preact/signals";
import { string } from "valibot";
import type { EsConfig } from "../../core/config.ts";
import { config, loadConfig } from "./config.ts";
import { notify } from "./notices.ts";
import { windowPreference } from "./preferences.ts";
import { askToSignIn, untilTurnedAway } from "./session.ts";

export type Host = EsConfig["hosts"][number];

const chosenUrl = windowPreference("host", "", string());

export const hosts: ReadonlySignal<Host[]> = computed(() => config.value?.hosts ?? []);

/** Where requests go. Undefined while no host is known, as when the sandbox is starting. */
export const currentHost: ReadonlySignal<Host | undefined> = computed(
  () => hostAt(chosenUrl.value) ?? hostAt(config.value?.host),
);

function hostAt(url: string | undefined): Host | undefined {
  return hosts.value.find((host) => host.url === url);
}

/**
 * The host to send to. If the configuration cannot be read, the stored choice still beats the default.
 * Throws when the user declines to sign in.
 */
export async function hostToUse(): Promise<string | undefined> {
  if (!config.peek()) {
    const loading = loadConfig();
    await Promise.race([loading, untilTurnedAway()]);
    await askToSignIn();
    await loading;
  }
  return config.peek() ? currentHost.peek()?.url : chosenUrl.peek();
}

export function chooseHost(url: string): void {
  chosenUrl.value = url;
}

export function hostLabel(host: Host): string {
  return host.name ?? host.url.replace(/^https?:\/\/|\/$/g, "");
}

/** From now on, clears a stored choice that the configuration no longer lists, and says so. */
export function forgetStaleHost(): void {
  effect(() => {
    const fallback = currentHost.value;
    const chosen = chosenUrl.value;
    if (!fallback || !chosen || fallback.url === chosen) return;
    chooseHost("");
    notify({
      kind: "info",
      message: `The host you chose earlier is no longer configured. Requests now go to ${hostLabel(fallback)}.`,
    });
  });
}
