import { type ReadonlySignal, signal } from "@preact/signals";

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
