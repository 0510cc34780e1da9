/** What a run asks the user: whether to send destructive requests, and for a cluster's credentials. */

import { useSignal } from "@preact/signals";
import { render, type TargetedSubmitEvent, type VNode } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { formatTarget } from "../../core/api/router.ts";
import { apiKeyAuthorization, basicAuthorization } from "../../core/cluster/auth.ts";
import { countNoun, describeError } from "../../core/text/wording.ts";
import { Button } from "../ui/button.tsx";
import { Dialog } from "../ui/dialog.tsx";
import type { Risk } from "./queue.ts";
import type { Challenge } from "./results.ts";
import type { RunHosts } from "./run.ts";
import "./prompts.css";

/** Asks in a dialog whether to send these requests. An abort closes the dialog and counts as Cancel. */
export async function confirmRisks(
  hosts: RunHosts,
  risks: Risk[],
  host: string | undefined,
  signal: AbortSignal,
): Promise<boolean> {
  if (signal.aborted) return false;
  // The dialog gets its own container, because the question can come up while a panel is open.
  const container = document.body.appendChild(document.createElement("div"));
  const isApproved = await new Promise<boolean>((resolve) => {
    signal.addEventListener("abort", () => resolve(false));
    render(<Question hosts={hosts} risks={risks} host={host} onDecide={resolve} />, container);
  });
  render(null, container);
  container.remove();
  return isApproved;
}

interface QuestionProps {
  hosts: RunHosts;
  risks: Risk[];
  host: string | undefined;
  onDecide: (isApproved: boolean) => void;
}

function Question({ hosts, risks, host, onDecide }: QuestionProps): VNode {
  const actions = useRef<HTMLDivElement>(null);
  // Cancel has the focus, since a key may still be held down.
  useLayoutEffect(() => actions.current?.querySelector("button")?.focus(), []);
  const subject =
    risks.length === 1 ? "a destructive request" : countNoun(risks.length, "destructive request");

  return (
    <Dialog title={`Send ${subject}?`} onClose={() => onDecide(false)}>
      <p class="approval-host">
        The host is <HostName hosts={hosts} id={host} />.
      </p>
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: a long list has to scroll by keyboard */}
      <ul class="approval-risks" tabIndex={0} aria-label="Destructive requests">
        {risks.map(({ step: { result }, request, danger }) => (
          <li key={result}>
            <code>
              {request.method} {formatTarget(request)}
            </code>
            <span>
              Line {result.line} {danger}
            </span>
          </li>
        ))}
      </ul>
      <p class="field-hint">You can turn this question off in Settings.</p>
      <div ref={actions} class="form-actions">
        <Button onClick={() => onDecide(false)}>Cancel</Button>
        <Button variant="danger" onClick={() => onDecide(true)}>
          Send anyway
        </Button>
      </div>
    </Dialog>
  );
}

export interface SignInServices {
  hosts: RunHosts;
  /** `keep` stores the Authorization header for a host's later requests. */
  credentials: { keep(host: string, authorization: string): void };
  editor: { focus(): void };
}

export function SignInForm({ page, challenge }: { page: SignInServices; challenge: Challenge }): VNode {
  const { hosts, credentials, editor } = page;
  const { host, wereRefused, isRetrying, run } = challenge;
  const form = useRef<HTMLFormElement>(null);
  const usesKey = useSignal(false);
  const errorMessage = useSignal("");

  // When the form closes, the focus that it held returns to the editor.
  useLayoutEffect(() => {
    const element = form.current;
    return () => {
      if (element?.contains(document.activeElement)) editor.focus();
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
      credentials.keep(host, authorization);
    } catch (error) {
      errorMessage.value = describeError(error);
      return;
    }
    errorMessage.value = "";
    // The form is made ready for another try at once, so that a slow refusal never moves the focus.
    for (const secret of event.currentTarget.querySelectorAll<HTMLInputElement>("[type=password]")) {
      secret.value = "";
    }
    const first = event.currentTarget.querySelector("input");
    first?.focus();
    first?.select();
    void run.retry();
  }

  function switchKind(): void {
    usesKey.value = !usesKey.value;
    errorMessage.value = "";
  }

  const demand = wereRefused ? "refused those credentials." : "asks for credentials.";
  return (
    <form ref={form} class="sign-in" method="post" aria-label="Sign in" autocomplete="off" onSubmit={submit}>
      <p role="alert">
        <HostName hosts={hosts} id={host} /> {isRetrying ? "is checking those credentials…" : demand}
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
      {errorMessage.value && (
        <p class="field-error" role="alert">
          {errorMessage.value}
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

/** A host by its name and address. Without an id, requests go to the Worker's default. */
function HostName({ hosts, id }: { hosts: RunHosts; id: string | undefined }): VNode {
  const host = hosts.find(id);
  return (
    <>
      <b>{id ? hosts.findLabel(id) : "the default host"}</b>
      {host?.name && ` (${host.url})`}
    </>
  );
}
