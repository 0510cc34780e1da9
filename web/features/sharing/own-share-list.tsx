import { Trash2 } from "lucide-preact";
import type { VNode } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import { describeError } from "../../../core/text/wording.ts";
import { Button } from "../../ui/button.tsx";
import { formatDateTime } from "../../ui/date-time.ts";
import { type OwnShare, ownShares } from "./own-shares.ts";
import { deleteShare, shortLinkOf } from "./shares.ts";

/** The short links made in this browser, latest first. */
export function OwnShareList(): VNode {
  const summary = useRef<HTMLElement>(null);
  const [problem, setProblem] = useState<string>();
  useEffect(() => void ownShares.load(), []);

  const shares = ownShares
    .ids()
    .flatMap((id) => {
      const share = ownShares.get(id);
      return share ? { id, share } : [];
    })
    .sort((left, right) => right.share.createdAt - left.share.createdAt);

  async function remove(id: string): Promise<void> {
    setProblem(undefined);
    try {
      await deleteShare(id);
      summary.current?.focus();
    } catch (error) {
      setProblem(`It was not deleted. ${describeError(error)}`);
    }
  }

  return (
    <details class="own-shares">
      <summary ref={summary}>
        Your short links <small>{shares.length}</small>
      </summary>
      {problem && (
        <p class="share-problem" role="alert">
          {problem}
        </p>
      )}
      {shares.length === 0 && (
        <p>Those that you create in this browser are listed here, to open or delete.</p>
      )}
      <ul>
        {shares.map(({ id, share }) => (
          <Row key={id} id={id} share={share} onDelete={() => remove(id)} />
        ))}
      </ul>
    </details>
  );
}

function Row({ id, share, onDelete }: { id: string; share: OwnShare; onDelete: () => void }): VNode {
  const [isArmed, setArmed] = useState(false);
  return (
    <li onFocusOut={() => setArmed(false)}>
      <div>
        {hasExpired(share) ? (
          <span class="own-share-label">{share.label ?? id}</span>
        ) : (
          <a class="own-share-label" href={shortLinkOf(id)} target="_blank" rel="noreferrer">
            {share.label ?? id}
          </a>
        )}
        <small>{lifeOf(share)}</small>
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

function lifeOf(share: OwnShare): string {
  const { createdAt, expiresAt } = share;
  const created = formatDateTime(createdAt);
  if (expiresAt === undefined) return created;
  return `${created}, ${hasExpired(share) ? "expired" : "expires"} ${formatDateTime(expiresAt)}`;
}
