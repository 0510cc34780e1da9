import { useSignal } from "@preact/signals";
import type { TargetedSubmitEvent, VNode } from "preact";
import { useEffect } from "preact/hooks";
import { describeError } from "../../../core/text/wording.ts";
import { callWorkerOnce, type Session } from "../../api/worker.ts";
import { Button } from "../../ui/button.tsx";
import { Dialog } from "../../ui/dialog.tsx";
import { Callout } from "../../ui/messages.tsx";

const SESSION = "/api/session";

/** A banner for as long as the Worker refuses this browser, and the dialog that it opens. */
export function SignIn({ session }: { session: Session }): VNode {
  // The user may sign in from another browser tab, which is the only way with Cloudflare Access.
  useEffect(() => {
    const check = (): void => void callWorkerOnce(SESSION).then(session.markSignedIn, () => undefined);
    addEventListener("focus", check);
    return () => removeEventListener("focus", check);
  }, [session]);

  function setOpen(isOpen: boolean): void {
    session.isDialogOpen.value = isOpen;
  }

  return (
    <>
      <Callout tone="warning" title="You are not signed in">
        <p>You can keep editing. Sign in to send requests and open links.</p>
        <Button onClick={() => setOpen(true)}>Sign in</Button>
      </Callout>
      {session.isDialogOpen.value && (
        <Dialog title="Sign in to Searchpad" onClose={() => setOpen(false)}>
          <SignInForm session={session} onClose={() => setOpen(false)} />
        </Dialog>
      )}
    </>
  );
}

function SignInForm({ session, onClose }: { session: Session; onClose: () => void }): VNode {
  const failure = useSignal("");
  const challenge = session.challenge.value;
  const takesToken = challenge?.kind === "token";

  async function submit(event: TargetedSubmitEvent<HTMLFormElement>): Promise<void> {
    event.preventDefault();
    const form = event.currentTarget;
    failure.value = "";
    try {
      if (takesToken) {
        const body = JSON.stringify({ token: new FormData(form).get("token") });
        await callWorkerOnce(SESSION, {
          method: "POST",
          headers: { "content-type": "application/json" },
          body,
        });
      }
      await callWorkerOnce(SESSION).catch((cause: unknown) => {
        if (!takesToken) throw cause;
        throw new Error("The token is right, but no session began. Allow cookies for this site.", { cause });
      });
      session.markSignedIn();
    } catch (error) {
      failure.value = describeError(error);
      const input = form.querySelector("input");
      input?.focus();
      input?.select();
    }
  }

  return (
    <form class="access-form" method="post" onSubmit={submit}>
      {takesToken ? (
        <TokenField isWrong={failure.value !== ""} />
      ) : (
        <AccessLink message={challenge?.message} />
      )}
      {failure.value && (
        <p class="field-error" role="alert">
          {failure.value}
        </p>
      )}
      <div class="form-actions">
        <Button onClick={onClose}>Not now</Button>
        <Button type="submit" variant="primary">
          {takesToken ? "Sign in" : "Continue"}
        </Button>
      </div>
    </form>
  );
}

function TokenField({ isWrong }: { isWrong: boolean }): VNode {
  return (
    <>
      <p>Whoever hosts this Searchpad has its access token. Your text is kept.</p>
      <label class="field">
        Access token
        <input name="token" type="password" autocomplete="current-password" required aria-invalid={isWrong} />
      </label>
    </>
  );
}

function AccessLink({ message }: { message?: string }): VNode {
  return (
    <>
      <p>{message}</p>
      <p>
        <a href={SESSION} target="_blank" rel="noreferrer">
          Sign in again in a new browser tab
        </a>
        , then come back. This page carries on where it stopped.
      </p>
    </>
  );
}
