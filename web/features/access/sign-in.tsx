import { useSignal } from "@preact/signals";
import type { TargetedSubmitEvent, VNode } from "preact";
import { useEffect } from "preact/hooks";
import { describeError } from "../../../core/text/wording.ts";
import { callWorkerOnce } from "../../api/worker.ts";
import { isSignInShown, markSignedIn, showSignIn, signInNeed } from "../../state/session.ts";
import { Button } from "../../ui/button.tsx";
import { Callout } from "../../ui/callout.tsx";
import { Dialog } from "../../ui/dialog.tsx";
import "./sign-in.css";

const SESSION = "/api/session";

/** A banner for as long as this browser is turned away, and the dialog that it opens. */
export function SignIn(): VNode {
  // The user may sign in from another browser tab, which is the only way with Cloudflare Access.
  useEffect(() => {
    const look = (): void => void callWorkerOnce(SESSION).then(markSignedIn, () => undefined);
    addEventListener("focus", look);
    return () => removeEventListener("focus", look);
  }, []);

  return (
    <>
      <Callout tone="warning" title="You are not signed in">
        <p>You can keep editing. Sign in to send requests and open links.</p>
        <Button onClick={showSignIn}>Sign in</Button>
      </Callout>
      {isSignInShown.value && (
        <Dialog title="Sign in to Searchpad" onClose={hide}>
          <SignInForm />
        </Dialog>
      )}
    </>
  );
}

function hide(): void {
  isSignInShown.value = false;
}

function SignInForm(): VNode {
  const problem = useSignal("");
  const takesToken = signInNeed.value?.kind === "token";

  async function submit(event: TargetedSubmitEvent<HTMLFormElement>): Promise<void> {
    event.preventDefault();
    const form = event.currentTarget;
    problem.value = "";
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
      markSignedIn();
    } catch (error) {
      problem.value = describeError(error);
      const input = form.querySelector("input");
      input?.focus();
      input?.select();
    }
  }

  return (
    <form class="access-form" method="post" onSubmit={submit}>
      {takesToken ? <TokenField isWrong={problem.value !== ""} /> : <AccessLink />}
      {problem.value && (
        <p class="field-error" role="alert">
          {problem.value}
        </p>
      )}
      <div class="form-actions">
        <Button onClick={hide}>Not now</Button>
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

function AccessLink(): VNode {
  return (
    <>
      <p>{signInNeed.value?.message}</p>
      <p>
        <a href={SESSION} target="_blank" rel="noreferrer">
          Sign in again in a new browser tab
        </a>
        , then come back. This page carries on where it stopped.
      </p>
    </>
  );
}
