import { type Signal, signal } from "@preact/signals";

/** The Authorization header for each host's id, as typed into this page. It is written nowhere. */
export const credentials: Signal<ReadonlyMap<string, string>> = signal(new Map());

let signOuts: BroadcastChannel | undefined;

export function keepCredentials(host: string, authorization: string): void {
  signOuts ??= listenForSignOut();
  credentials.value = new Map(credentials.peek()).set(host, authorization);
}

export function forgetCredentials(host: string): void {
  credentials.value = new Map([...credentials.peek()].filter(([id]) => id !== host));
}

/** Forgets the credentials of every host, in this window and in all others of the site. */
export function forgetCredentialsEverywhere(): void {
  forgetAll();
  signOuts ??= listenForSignOut();
  signOuts.postMessage(null);
}

function forgetAll(): void {
  credentials.value = new Map();
}

function listenForSignOut(): BroadcastChannel {
  // A page that the browser keeps for its Back button would miss the message.
  addEventListener("pagehide", forgetAll);
  const channel = new BroadcastChannel("searchpad:sign-out");
  channel.addEventListener("message", forgetAll);
  return channel;
}
