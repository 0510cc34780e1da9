import { render, type VNode } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";
import { type Danger, findDanger } from "../../core/api/danger.ts";
import { findBreach } from "../../core/api/policy.ts";
import { formatTarget } from "../../core/api/router.ts";
import type { WireRequest } from "../../core/language/wire.ts";
import { selectApi } from "../../definitions/api.ts";
import { findHost } from "../state/hosts.ts";
import { confirmDestructive } from "../state/settings.ts";
import { Button } from "../ui/button.tsx";
import { Dialog } from "../ui/dialog.tsx";
import { HostName } from "./host-name.tsx";
import type { Step } from "./step.ts";
import "./approval.css";

const api = selectApi();

interface Risk {
  step: Step;
  danger: Danger;
}

/** Asks once about the destructive requests among these steps, if there are any. True means go ahead. */
export async function approve(
  steps: Step[],
  host: string | undefined,
  signal: AbortSignal,
): Promise<boolean> {
  if (signal.aborted) return false;
  if (!confirmDestructive.peek()) return true;
  const risks = steps.flatMap((step) => {
    if (!step.request || step.isApproved) return [];
    const danger = findDanger(step.request, api);
    step.refusal = danger && findRefusal(step.request, host);
    return danger && !step.refusal ? [{ step, danger }] : [];
  });
  if (risks.length === 0) return true;

  // A place of its own, because a question can come up while a panel is open.
  const container = document.body.appendChild(document.createElement("div"));
  const isApproved = await new Promise<boolean>((resolve) => {
    signal.addEventListener("abort", () => resolve(false));
    render(<Question risks={risks} host={host} onAnswer={resolve} />, container);
  });
  render(null, container);
  container.remove();
  for (const { step } of risks) step.isApproved = isApproved;
  return isApproved;
}

/** What a read-only host would say to this request. */
function findRefusal(
  { method, path, isKibana = false, body }: WireRequest,
  id: string | undefined,
): string | undefined {
  const host = findHost(id);
  if (!host?.readOnly) return undefined;
  const target = {
    path: path.replace(/\?.*/s, ""),
    query: /\?(.*)/s.exec(path)?.[1],
    body,
    isKibana,
  };
  return findBreach({ url: host.url, headers: {}, readOnly: true }, method, target, api)?.message;
}

interface QuestionProps {
  risks: Risk[];
  host: string | undefined;
  onAnswer: (isApproved: boolean) => void;
}

function Question({ risks, host, onAnswer }: QuestionProps): VNode {
  const actions = useRef<HTMLDivElement>(null);
  // The harmless answer has the focus, since a key may still be held down.
  useLayoutEffect(() => actions.current?.querySelector("button")?.focus(), []);
  const subject =
    risks.length === 1
      ? "a destructive request"
      : `${risks.length.toLocaleString("en")} destructive requests`;

  return (
    <Dialog title={`Send ${subject}?`} onClose={() => onAnswer(false)}>
      <p class="approval-host">
        The host is <HostName id={host} />.
      </p>
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: a long list has to scroll by keyboard */}
      <ul class="approval-risks" tabIndex={0} aria-label="Destructive requests">
        {risks.map(({ step: { request, result }, danger }) => (
          <li key={result}>
            <code>
              {request?.method} {request && formatTarget(request)}
            </code>
            <span>
              Line {result.line} {danger}
            </span>
          </li>
        ))}
      </ul>
      <p class="field-hint">You can turn this question off in Settings.</p>
      <div ref={actions} class="form-actions">
        <Button onClick={() => onAnswer(false)}>Cancel</Button>
        <Button variant="danger" onClick={() => onAnswer(true)}>
          Send anyway
        </Button>
      </div>
    </Dialog>
  );
}
