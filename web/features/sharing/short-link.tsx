import { Link2, LoaderCircle } from "lucide-preact";
import type { VNode } from "preact";
import { useMemo, useState } from "preact/hooks";
import { describeError } from "../../../core/text/wording.ts";
import { Button } from "../../ui/button.tsx";
import { Callout } from "../../ui/callout.tsx";
import { draftOf, type ShareOptions } from "./draft.ts";
import { LinkField } from "./link-field.tsx";
import { ownShares } from "./own-shares.ts";
import type { Scope } from "./scope.ts";
import { secretsIn } from "./secrets.ts";
import { OptionFields } from "./share-options.tsx";
import { createShare, shortLinkOf } from "./shares.ts";

type Progress =
  | { state: "waiting" | "saving" }
  | { state: "asking"; secrets: string[] }
  | { state: "saved"; id: string; isCut: boolean }
  | { state: "failed"; message: string };

const SECRETS_SHOWN = 5;

export function ShortLink({ scope }: { scope: Scope }): VNode {
  const [options, setOptions] = useState<ShareOptions>({
    title: "",
    withVariables: false,
    withResponses: false,
  });
  const [reached, setProgress] = useState<Progress>({ state: "waiting" });
  // The list below, or another window, can delete the link while it is on show.
  const isDeleted = reached.state === "saved" && !ownShares.get(reached.id);
  const progress: Progress = isDeleted ? { state: "waiting" } : reached;
  const secretsInText = useMemo(() => secretsIn({ text: scope.text }), [scope]);

  /** A link that exists does not change, so other options call for a new one. */
  function change(changed: Partial<ShareOptions>): void {
    if (progress.state === "saving") return;
    setOptions({ ...options, ...changed });
    setProgress({ state: "waiting" });
  }

  async function create(isConfirmed: boolean): Promise<void> {
    if (progress.state === "saving") return;
    setProgress({ state: "saving" });
    try {
      const draft = await draftOf(scope, options);
      const secrets = isConfirmed ? [] : secretsIn(draft);
      const isCut = draft.responses?.some(({ truncated }) => truncated) ?? false;
      if (secrets.length > 0) setProgress({ state: "asking", secrets });
      else setProgress({ state: "saved", id: await createShare(draft), isCut });
    } catch (error) {
      setProgress({ state: "failed", message: withWayOut(describeError(error)) });
    }
  }

  return (
    <>
      <SecretWarning secrets={progress.state === "asking" ? progress.secrets : secretsInText} />
      <h3>Short link</h3>
      <p>It is stored on this server, for anyone who has the link and may use this Searchpad.</p>
      <OptionFields scope={scope} options={options} onChange={change} />
      {progress.state === "saved" ? (
        <LinkField label="Link" copyLabel="Copy link" url={shortLinkOf(progress.id)} takesFocus />
      ) : (
        <div class="share-create" aria-busy={progress.state === "saving"}>
          <Button
            variant="primary"
            icon={progress.state === "saving" ? LoaderCircle : Link2}
            onClick={() => create(false)}
          >
            Create short link
          </Button>
          {progress.state === "asking" && (
            <Button variant="danger" onClick={() => create(true)}>
              Share anyway
            </Button>
          )}
        </div>
      )}
      {isDeleted && <p role="status">That link was deleted.</p>}
      {progress.state === "saved" && progress.isCut && (
        <p role="status">A share holds 1 MiB, so the reader gets only the start of the longest responses.</p>
      )}
      {(progress.state === "failed" || progress.state === "asking") && (
        <p class="share-problem" role="alert">
          {progress.state === "failed" ? progress.message : "Nothing is stored yet. See the warning above."}
        </p>
      )}
    </>
  );
}

function withWayOut(message: string): string {
  return /self-contained/i.test(message)
    ? message
    : `${message} You can use the self-contained link instead.`;
}

function SecretWarning({ secrets }: { secrets: string[] }): VNode | null {
  if (secrets.length === 0) return null;
  return (
    <Callout tone="warning" title="This may give away a secret">
      {secrets.slice(0, SECRETS_SHOWN).map((secret) => (
        <p key={secret}>{secret}</p>
      ))}
      {secrets.length > SECRETS_SHOWN && <p>And {secrets.length - SECRETS_SHOWN} more.</p>}
      <p>Whoever gets the link can read it. Take it out, or keep it in a variable that you do not share.</p>
    </Callout>
  );
}
