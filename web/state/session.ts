import { effect, type Signal, signal } from "@preact/signals";
import type { SessionKind } from "../../core/deployment/config.ts";

/** How to sign in, for as long as the Worker turns this browser away. */
export const signInNeed: Signal<{ kind: SessionKind; message: string } | undefined> = signal(undefined);

/** The user closed the sign-in dialog, so the call that opened it went nowhere. */
export class SignInDeclined extends Error {}

export const isSignInShown: Signal<boolean> = signal(false);

export function showSignIn(): void {
  isSignInShown.value = true;
}

export function markSignedIn(): void {
  signInNeed.value = undefined;
  isSignInShown.value = false;
}

export function untilTurnedAway(): Promise<void> {
  return until(() => signInNeed.value !== undefined);
}

/** Waits for as long as it takes, without interrupting the user. */
export function untilSignedIn(): Promise<void> {
  return until(() => !signInNeed.value);
}

/** Shows the form if it is needed, and throws when the user closes it: a write must not go out long after. */
export async function askToSignIn(): Promise<void> {
  if (!signInNeed.peek()) return;
  showSignIn();
  await until(() => !isSignInShown.value);
  if (signInNeed.peek())
    throw new SignInDeclined("Nothing was sent, because you are not signed in to Searchpad.");
}

async function until(isMet: () => boolean): Promise<void> {
  let stop: (() => void) | undefined;
  await new Promise<void>((resolve) => {
    stop = effect(() => {
      if (isMet()) resolve();
    });
  });
  stop?.();
}
