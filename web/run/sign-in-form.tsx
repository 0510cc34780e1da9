import { useSignal } from "@preact/signals";
import type { TargetedSubmitEvent, VNode } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { apiKeyAuthorization, basicAuthorization } from "../../core/cluster/auth.ts";
import { describeError } from "../../core/text/wording.ts";
import { focusEditor } from "../editor/current.ts";
import { keepCredentials } from "../state/credentials.ts";
import { Button } from "../ui/button.tsx";
import { HostName } from "./host-name.tsx";
import type { Challenge } from "./results.ts";
import "./sign-in-form.css";

export function SignInForm({ challenge }: { challenge: Challenge }): VNode {
  const { host, wereRefused, isRetrying, retry } = challenge;
  const form = useRef<HTMLFormElement>(null);
  const usesKey = useSignal(false);
  const problem = useSignal("");

  // When the form goes, the focus that it held returns to the editor.
  useLayoutEffect(() => {
    const element = form.current;
    return () => {
      if (element?.contains(document.activeElement)) focusEditor();
    };
  }, []);

  function submit(event: TargetedSubmitEvent<HTMLFormElement>): void {
    event.preventDefault();
    if (isRetrying) return;
    const fields = new FormData(event.currentTarget);
    const field = (name: string): string => String(fields.get(name));
    try {
      const authorization = usesKey.value
        ? apiKeyAuthorization(field("key"))
        : basicAuthorization(field("user"), field("password"));
      keepCredentials(host, authorization);
    } catch (error) {
      problem.value = describeError(error);
      return;
    }
    problem.value = "";
    // The form is made ready for another try at once, so that a slow refusal never moves the focus.
    for (const secret of event.currentTarget.querySelectorAll<HTMLInputElement>("[type=password]")) {
      secret.value = "";
    }
    const first = event.currentTarget.querySelector("input");
    first?.focus();
    first?.select();
    retry();
  }

  function switchKind(): void {
    usesKey.value = !usesKey.value;
    problem.value = "";
  }

  const demand = wereRefused ? "refused those credentials." : "asks for credentials.";
  return (
    <form ref={form} class="sign-in" method="post" aria-label="Sign in" autocomplete="off" onSubmit={submit}>
      <p role="alert">
        <HostName id={host} /> {isRetrying ? "is checking those credentials…" : demand}
      </p>
      {usesKey.value ? (
        <div key="key" class="sign-in-fields">
          <label class="field">
            API key <input name="key" type="password" autocomplete="off" />
          </label>
        </div>
      ) : (
        <div key="user" class="sign-in-fields">
          <label class="field">
            Username <input name="user" autocomplete="off" autocapitalize="none" spellcheck={false} />
          </label>
          <label class="field">
            Password <input name="password" type="password" autocomplete="off" />
          </label>
        </div>
      )}
      {problem.value && (
        <p class="field-error" role="alert">
          {problem.value}
        </p>
      )}
      <div class="sign-in-actions">
        <Button type="submit" variant="primary">
          Sign in and retry
        </Button>
        <Button variant="quiet" onClick={switchKind}>
          {usesKey.value ? "Use a password" : "Use an API key"}
        </Button>
      </div>
      <p class="field-hint">Kept in this browser tab's memory only, until you sign out or leave the page.</p>
    </form>
  );
}
