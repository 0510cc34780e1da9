import { effect, type ReadonlySignal, type Signal, signal } from "@preact/signals";
import type { SessionKind } from "../../core/deployment/config.ts";

/** The user closed the sign-in dialog, so the call that opened it was not sent. */
export class SignInDeclined extends Error {}

/** Whether this browser is signed in to the Worker. */
export interface Session {
  /** How to sign in. It is set for as long as the Worker refuses this browser. */
  readonly challenge: Signal<{ kind: SessionKind; message: string } | undefined>;
  readonly isDialogOpen: Signal<boolean>;
  markSignedIn(): void;
  untilRefused(): Promise<void>;
  /** Waits for as long as it takes, without interrupting the user. */
  untilSignedIn(): Promise<void>;
  /** Opens the dialog if it is needed. Throws when the user closes it, because a write must not go out much later. */
  askToSignIn(): Promise<void>;
}

export function createSession(): Session {
  const challenge: Session["challenge"] = signal(undefined);
  const isDialogOpen = signal(false);
  return {
    challenge,
    isDialogOpen,
    markSignedIn() {
      challenge.value = undefined;
      isDialogOpen.value = false;
    },
    untilRefused: () => until(challenge, (value) => value !== undefined),
    untilSignedIn: () => until(challenge, (value) => value === undefined),
    async askToSignIn() {
      if (!challenge.peek()) return;
      isDialogOpen.value = true;
      await until(isDialogOpen, (isOpen) => !isOpen);
      if (challenge.peek())
        throw new SignInDeclined("Nothing was sent, because you are not signed in to Searchpad.");
    },
  };
}

async function until<Value>(watched: ReadonlySignal<Value>, isMet: (value: Value) => boolean): Promise<void> {
  let stop: (() => void) | undefined;
  await new Promise<void>((resolve) => {
    stop = effect(() => {
      if (isMet(watched.value)) resolve();
    });
  });
  stop?.();
}
