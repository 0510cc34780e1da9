import { Trash2 } from "lucide-preact";
import type { VNode } from "preact";
import { useEffect, useMemo, useRef, useState } from "preact/hooks";
import { createLink, MAX_ADDRESS_LENGTH, MAX_LINK_CHARACTERS } from "../../../core/sharing/link.ts";
import { countNoun, describeError } from "../../../core/text/wording.ts";
import type { EditorHandle } from "../../editor/environment.ts";
import { findResponded } from "../../run/results.ts";
import type { Sending } from "../../run/sending.ts";
import { Button } from "../../ui/button.tsx";
import { Dialog } from "../../ui/dialog.tsx";
import { formatDateTime } from "../../ui/platform.ts";
import type { VariableStore } from "../variables/variables.ts";
import { listScopes } from "./scope.ts";
import {
  deleteShare,
  formatShortLink,
  type OwnShare,
  openOwnShares,
  type ShareDependencies,
} from "./shares.ts";
import { LinkField, ShortLink } from "./short-link.tsx";
import "./share-dialog.css";

interface Props extends ShareDependencies {
  editor: EditorHandle;
  variables: VariableStore;
  sending: Sending;
  onClose: () => void;
}

export function ShareDialog({ worker, storage, editor, variables, sending, onClose }: Props): VNode {
  const [scopes] = useState(() => {
    const results = sending.active.peek().list.peek();
    const shown = results.map((result) => ({ ...result, ...findResponded(result) }));
    return listScopes(editor, shown, variables.values.peek());
  });
  const [chosen, setChosen] = useState(scopes[0]);

  return (
    <Dialog title="Share" onClose={onClose}>
      <div class="share">
        {!chosen && <p>This tab is empty. Write a request, then share it.</p>}
        {chosen && scopes.length === 1 && (
          <p>The whole tab, {countLines(chosen.text)}. To share a part, select it first.</p>
        )}
        {scopes.length > 1 && (
          <fieldset aria-label="What to share">
            {scopes.map((scope) => (
              <label key={scope.name} class="check">
                <input
                  type="radio"
                  name="scope"
                  checked={scope === chosen}
                  onChange={() => setChosen(scope)}
                />
                {scope.name} <small>{countLines(scope.text)}</small>
              </label>
            ))}
          </fieldset>
        )}
        {/* Both stay mounted, so that a short link survives a look at the other choice. */}
        {scopes.map((scope) => (
          <div key={scope.name} hidden={scope !== chosen}>
            <ShortLink scope={scope} worker={worker} storage={storage} />
            <h3>Self-contained link</h3>
            <SelfContained text={scope.text} />
          </div>
        ))}
        <OwnShareList worker={worker} storage={storage} />
      </div>
    </Dialog>
  );
}

function countLines(text: string): string {
  return countNoun(text.trim().split("\n").length, "line");
}

/** The short links made in this browser, latest first. */
function OwnShareList(page: ShareDependencies): VNode {
  const ownShares = openOwnShares(page.storage);
  const summary = useRef<HTMLElement>(null);
  const [error, setError] = useState<string>();
  useEffect(() => void ownShares.load(), [ownShares]);

  const shares = ownShares.list().sort((left, right) => right.createdAt - left.createdAt);

  async function remove(id: string): Promise<void> {
    setError(undefined);
    try {
      await deleteShare(page, id);
      summary.current?.focus();
    } catch (cause) {
      setError(`It was not deleted. ${describeError(cause)}`);
    }
  }

  return (
    <details class="own-shares">
      <summary ref={summary}>
        Your short links <small>{shares.length}</small>
      </summary>
      {error && (
        <p class="share-error" role="alert">
          {error}
        </p>
      )}
      {shares.length === 0 && (
        <p>Short links that you create in this browser are listed here, to open or delete.</p>
      )}
      <ul>
        {shares.map((share) => (
          <OwnShareRow key={share.id} share={share} onDelete={() => remove(share.id)} />
        ))}
      </ul>
    </details>
  );
}

function OwnShareRow({ share, onDelete }: { share: OwnShare & { id: string }; onDelete: () => void }): VNode {
  const { id, label = id } = share;
  const [isArmed, setArmed] = useState(false);
  return (
    <li onFocusOut={() => setArmed(false)}>
      <div>
        {hasExpired(share) ? (
          <span class="truncate">{label}</span>
        ) : (
          <a class="truncate" href={formatShortLink(id)} target="_blank" rel="noreferrer">
            {label}
          </a>
        )}
        <small>{describeDates(share)}</small>
      </div>
      <Button
        variant={isArmed ? "danger" : "quiet"}
        icon={Trash2}
        onClick={isArmed ? onDelete : () => setArmed(true)}
      >
        {isArmed ? "Delete for everyone" : "Delete"}
      </Button>
    </li>
  );
}

function hasExpired({ expiresAt }: OwnShare): boolean {
  return expiresAt !== undefined && expiresAt < Date.now();
}

function describeDates(share: OwnShare): string {
  const { createdAt, expiresAt } = share;
  const created = formatDateTime(createdAt);
  if (expiresAt === undefined) return created;
  return `${created}, ${hasExpired(share) ? "expired" : "expires"} ${formatDateTime(expiresAt)}`;
}

/** Compressing blocks the page, so a larger text waits until it is asked for. */
const MAX_UNASKED_CHARACTERS = 100_000;
const CHAT_SAFE_LENGTH = 2000;

function SelfContained({ text }: { text: string }): VNode {
  const [isAsked, setAsked] = useState(false);
  const isWanted = isAsked || text.length <= MAX_UNASKED_CHARACTERS;
  const fits = text.length <= MAX_LINK_CHARACTERS;
  const url = useMemo(
    () => (isWanted && fits ? createLink(location.origin, text) : ""),
    [isWanted, fits, text],
  );

  if (!fits || url.length > MAX_ADDRESS_LENGTH) {
    return (
      <p class="share-error">This text is too large for an address. Share a smaller part, or send a file.</p>
    );
  }
  return (
    <>
      <p>
        The text is inside the address, and nothing is stored.
        {url.length > CHAT_SAFE_LENGTH &&
          ` At ${url.length.toLocaleString()} characters, chat and mail tools may cut it off.`}
      </p>
      {isWanted ? (
        <LinkField label="Self-contained address" copyLabel="Copy address" url={url} takesFocus={isAsked} />
      ) : (
        <Button onClick={() => setAsked(true)}>Create address</Button>
      )}
    </>
  );
}
