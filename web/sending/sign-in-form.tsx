import { useSignal } from "@preact/signals";
import type { TargetedSubmitEvent, VNode } from "preact";
import { apiKeyAuthorization, basicAuthorization } from "../../core/api/credentials.ts";
import { messageOf } from "../../core/error-message.ts";
import { Button } from "../components/button.tsx";
import { focusEditor } from "../editor/current.ts";
import { keepCredentials } from "../state/credentials.ts";
import type { Challenge } from "../state/results.ts";
import { HostName } from "./host-name.tsx";
import "./sign-in-form.css";

export function SignInForm({ challenge: { host, wereRefused, retry } }: { challenge: Challenge }): VNode {
  const usesKey = useSignal(false);
  const problem = useSignal("");

  function submit(event: TargetedSubmitEvent<HTMLFormElement>): void {
    event.preventDefault();
    const fields = new FormData(event.currentTarget);
    const field = (name: string): string => String(fields.get(name));
    try {
      const authorization = usesKey.value
        ? apiKeyAuthorization(field("key"))
        : basicAuthorization(field("user"), field("password"));
      keepCredentials(host, authorization);
    } catch (error) {
      problem.value = messageOf(error);
      return;
    }
    retry();
    focusEditor();
  }

  function switchKind(): void {
    usesKey.value = !usesKey.value;
    problem.value = "";
  }

  return (
    <form class="sign-in" method="post" aria-label="Sign in" autocomplete="off" onSubmit={submit}>
      <p role="alert">
        <HostName url={host} /> {wereRefused ? "refused those credentials." : "asks for credentials."}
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
      <p class="field-hint">Kept in this browser tab's memory only, until you reload or close it.</p>
    </form>
  );
}
