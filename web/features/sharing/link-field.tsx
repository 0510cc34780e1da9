import { Check, Copy } from "lucide-preact";
import type { VNode } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { Button } from "../../ui/button.tsx";
import { writeToClipboard } from "../../ui/platform.ts";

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
