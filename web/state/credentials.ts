import { type Signal, signal } from "@preact/signals";

/** The Authorization header for each host's URL, as typed into this page. It is written nowhere. */
export const credentials: Signal<ReadonlyMap<string, string>> = signal(new Map());

export function keepCredentials(host: string, authorization: string): void {
  credentials.value = new Map(credentials.peek()).set(host, authorization);
}

export function forgetCredentials(host: string): void {
  credentials.value = new Map([...credentials.peek()].filter(([url]) => url !== host));
}
