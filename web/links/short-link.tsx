import { Link2, LoaderCircle } from "lucide-preact";
import type { VNode } from "preact";
import { useState } from "preact/hooks";
import { messageOf } from "../api/worker.ts";
import { Button } from "../components/button.tsx";
import { LinkField } from "./link-field.tsx";
import { createShare } from "./shares.ts";

type Progress =
  { state: "waiting" | "saving" } | { state: "saved"; url: string } | { state: "failed"; message: string };

export function ShortLink({ text }: { text: string }): VNode {
  const [progress, setProgress] = useState<Progress>({ state: "waiting" });

  async function create(): Promise<void> {
    if (progress.state === "saving") return;
    setProgress({ state: "saving" });
    try {
      setProgress({ state: "saved", url: await createShare({ text }) });
    } catch (error) {
      setProgress({ state: "failed", message: messageOf(error) });
    }
  }

  return (
    <>
      <p>The text is stored on this server, for anyone who has the link and may use this Searchpad.</p>
      {progress.state === "saved" ? (
        <LinkField label="Link" copyLabel="Copy link" url={progress.url} takesFocus />
      ) : (
        <div class="share-create" aria-busy={progress.state === "saving"}>
          <Button
            variant="primary"
            icon={progress.state === "saving" ? LoaderCircle : Link2}
            onClick={create}
          >
            Create short link
          </Button>
        </div>
      )}
      {progress.state === "failed" && (
        <p class="share-problem" role="alert">
          {progress.message}
        </p>
      )}
    </>
  );
}
