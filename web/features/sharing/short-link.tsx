import { Check, Copy, Link2, LoaderCircle } from "lucide-preact";
import type { VNode } from "preact";
import { useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import { MAX_TITLE_CHARACTERS } from "../../../core/sharing/share.ts";
import { countNoun, describeError, formatSize } from "../../../core/text/wording.ts";
import { Button } from "../../ui/button.tsx";
import { Callout } from "../../ui/messages.tsx";
import { writeToClipboard } from "../../ui/platform.ts";
import { chooseResults, countBytes, createDraft, describeSecrets, type ShareOptions } from "./draft.ts";
import type { Scope } from "./scope.ts";
import { createShare, formatShortLink, openOwnShares, type ShareDependencies } from "./shares.ts";

type Progress =
  | { state: "waiting" | "saving" }
  | { state: "asking"; secrets: string[] }
  | { state: "saved"; id: string; isCut: boolean }
  | { state: "failed"; message: string };

const SECRETS_SHOWN = 5;

export function ShortLink({ scope, ...page }: ShareDependencies & { scope: Scope }): VNode {
  const [options, setOptions] = useState<ShareOptions>({
    title: "",
    withVariables: false,
    withResponses: false,
  });
  const [latest, setProgress] = useState<Progress>({ state: "waiting" });
  // The list below, or another window, can delete the link while it is shown.
  const isDeleted = latest.state === "saved" && !openOwnShares(page.storage).get(latest.id);
  const progress: Progress = isDeleted ? { state: "waiting" } : latest;
  const isSaving = progress.state === "saving";
  const secretsInText = useMemo(() => describeSecrets({ text: scope.text }), [scope]);

  /** A stored share cannot change, so changing an option starts a new one. */
  function change(changed: Partial<ShareOptions>): void {
    if (isSaving) return;
    setOptions({ ...options, ...changed });
    setProgress({ state: "waiting" });
  }

  async function create(isConfirmed: boolean): Promise<void> {
    if (isSaving) return;
    setProgress({ state: "saving" });
    try {
      const draft = await createDraft(scope, options);
      const secrets = isConfirmed ? [] : describeSecrets(draft);
      const isCut = draft.responses?.some(({ truncated }) => truncated) ?? false;
      if (secrets.length > 0) setProgress({ state: "asking", secrets });
      else setProgress({ state: "saved", id: await createShare(page, draft), isCut });
    } catch (error) {
      setProgress({ state: "failed", message: suggestSelfContained(describeError(error)) });
    }
  }

  return (
    <>
      <SecretWarning secrets={progress.state === "asking" ? progress.secrets : secretsInText} />
      <h3>Short link</h3>
      <p>It is stored on this server, for anyone who has the link and may use this Searchpad.</p>
      <OptionFields scope={scope} options={options} onChange={change} />
      {progress.state === "saved" ? (
        <LinkField label="Link" copyLabel="Copy link" url={formatShortLink(progress.id)} takesFocus />
      ) : (
        <div class="share-create" aria-busy={isSaving}>
          <Button variant="primary" icon={isSaving ? LoaderCircle : Link2} onClick={() => create(false)}>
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
        <p class="share-error" role="alert">
          {progress.state === "failed" ? progress.message : "Nothing is stored yet. See the warning above."}
        </p>
      )}
    </>
  );
}

interface LinkFieldProps {
  label: string;
  copyLabel: string;
  url: string;
  /** For a field that replaces the button that was just pressed. */
  takesFocus?: boolean;
}

export function LinkField({ label, copyLabel, url, takesFocus }: LinkFieldProps): VNode {
  const field = useRef<HTMLInputElement>(null);
  const [copy, setCopy] = useState<"waiting" | "done" | "refused">("waiting");

  useLayoutEffect(() => {
    if (takesFocus) field.current?.focus();
  }, [takesFocus]);

  function selectAll(): void {
    field.current?.setSelectionRange(0, url.length, "backward");
  }

  async function copyUrl(): Promise<void> {
    const isCopied = await writeToClipboard(url);
    if (!isCopied) field.current?.focus();
    setCopy(isCopied ? "done" : "refused");
  }

  return (
    <>
      <div class="share-field">
        <input ref={field} type="text" aria-label={label} value={url} readOnly onFocus={selectAll} />
        <Button icon={copy === "done" ? Check : Copy} onClick={copyUrl}>
          {copyLabel}
        </Button>
      </div>
      <p class="share-status" role="status">
        {copy === "done" && "Copied."}
        {copy === "refused" && "The browser did not allow copying. It is selected: press Ctrl+C or ⌘C."}
      </p>
    </>
  );
}

function suggestSelfContained(message: string): string {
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

const DAY = 24 * 60 * 60;
const LIFETIMES: Readonly<Record<string, number>> = {
  "In an hour": DAY / 24,
  "In a day": DAY,
  "In a week": 7 * DAY,
  "In 30 days": 30 * DAY,
  "In a year": 365 * DAY,
};

interface OptionFieldsProps {
  scope: Scope;
  options: ShareOptions;
  onChange: (change: Partial<ShareOptions>) => void;
}

function OptionFields({ scope, options, onChange }: OptionFieldsProps): VNode {
  const names = Object.keys(scope.variables);
  const results = chooseResults(scope, options);
  const leftOut = scope.outdated + scope.results.length - results.length;
  return (
    <div class="share-options">
      <label class="field">
        Title
        <input
          type="text"
          placeholder="Optional"
          maxLength={MAX_TITLE_CHARACTERS}
          value={options.title}
          onInput={({ currentTarget }) => onChange({ title: currentTarget.value })}
        />
      </label>
      <label class="field">
        Expires
        <select
          value={options.expiresIn ?? ""}
          onChange={({ currentTarget }) => onChange({ expiresIn: Number(currentTarget.value) || undefined })}
        >
          <option value="">Never</option>
          {Object.entries(LIFETIMES).map(([name, seconds]) => (
            <option key={name} value={seconds}>
              {name}
            </option>
          ))}
        </select>
      </label>
      <Inclusion
        name="Include variable values"
        detail={names.length > 0 ? names.join(", ") : undefined}
        emptyReason="none used"
        checked={options.withVariables}
        onChange={(withVariables) => onChange({ withVariables })}
      />
      <Inclusion
        name="Include responses"
        detail={results.length > 0 ? `${results.length} (${formatSize(countBytes(results))})` : undefined}
        emptyReason={leftOut > 0 ? "none that match" : "none yet"}
        checked={options.withResponses}
        onChange={(withResponses) => onChange({ withResponses })}
      />
      {leftOut > 0 && (
        <p class="field-hint">
          {countNoun(leftOut, "response is", "responses are")} left out, because the request, a variable or
          the response before it may have changed. Send again for a fresh one.
        </p>
      )}
    </div>
  );
}

interface InclusionProps {
  name: string;
  /** What would go along. Without it there is nothing to choose, and `emptyReason` says why. */
  detail: string | undefined;
  emptyReason: string;
  checked: boolean;
  onChange: (checked: boolean) => void;
}

function Inclusion({ name, detail, emptyReason, checked, onChange }: InclusionProps): VNode {
  return (
    <label class="check">
      <input
        type="checkbox"
        checked={checked && detail !== undefined}
        disabled={detail === undefined}
        onChange={({ currentTarget }) => onChange(currentTarget.checked)}
      />
      <span>
        {name} <small>{detail ?? emptyReason}</small>
      </span>
    </label>
  );
}
