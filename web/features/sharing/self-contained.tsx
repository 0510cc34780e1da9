import type { VNode } from "preact";
import { useMemo, useState } from "preact/hooks";
import { linkTo, MAX_ADDRESS_LENGTH, MAX_LINK_CHARACTERS } from "../../../core/sharing/link.ts";
import { Button } from "../../ui/button.tsx";
import { LinkField } from "./link-field.tsx";

/** Compressing blocks the page, so a larger text waits until it is asked for. */
const MAX_UNASKED_CHARACTERS = 100_000;
const CHAT_SAFE_LENGTH = 2000;

export function SelfContained({ text }: { text: string }): VNode {
  const [isAsked, setAsked] = useState(false);
  const isWanted = isAsked || text.length <= MAX_UNASKED_CHARACTERS;
  const fits = text.length <= MAX_LINK_CHARACTERS;
  const url = useMemo(() => (isWanted && fits ? linkTo(location.origin, text) : ""), [isWanted, fits, text]);

  if (!fits || url.length > MAX_ADDRESS_LENGTH) {
    return (
      <p class="share-problem">
        This text is too large for an address. Share a smaller part, or send a file.
      </p>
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
