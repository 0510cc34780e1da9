import type { VNode } from "preact";
import { useLayoutEffect, useState } from "preact/hooks";
import { reportMissingCode } from "../../ui/notices.ts";
import type { WorkspaceStores } from "./export.ts";

const DRAG_EVENTS = ["dragenter", "dragover", "dragleave", "drop"] as const;
const PICKER_ID = "file-picker";

export function pickFiles(): void {
  document.getElementById(PICKER_ID)?.click();
}

/** Takes files from the picker, and from a drop anywhere on the page. */
export function FileInput({ stores }: { stores: WorkspaceStores }): VNode {
  const [isOver, setOver] = useState(false);

  useLayoutEffect(() => {
    function onDrag(event: DragEvent): void {
      if (!event.dataTransfer?.types.includes("Files")) return;
      // The browser would leave the page for the file, and the editor would paste it into the open tab.
      event.preventDefault();
      event.stopPropagation();
      if (event.type === "dragleave" && event.relatedTarget) return;
      setOver(event.type === "dragenter" || event.type === "dragover");
      if (event.type === "drop") void take([...event.dataTransfer.files]);
    }

    const listening = new AbortController();
    for (const type of DRAG_EVENTS)
      addEventListener(type, onDrag, { capture: true, signal: listening.signal });
    return () => listening.abort();
  }, []);

  async function take(files: File[]): Promise<void> {
    const code = await import("./import.ts").catch(() => reportMissingCode(stores.notify));
    await code?.importFiles(stores, files);
  }

  function onChange({ currentTarget: picker }: { currentTarget: HTMLInputElement }): void {
    void take([...(picker.files ?? [])]);
    // Otherwise picking the same file again would go unnoticed.
    picker.value = "";
  }

  // The input has no `accept`, because request files have no agreed extension.
  return (
    <>
      <input id={PICKER_ID} type="file" multiple hidden onChange={onChange} />
      {isOver && (
        <div class="file-drop">
          <p>Drop files to open them in new tabs</p>
        </div>
      )}
    </>
  );
}
