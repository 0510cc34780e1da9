import { createRef, type VNode } from "preact";
import { useLayoutEffect, useState } from "preact/hooks";
import { reportMissingCode } from "../../ui/on-demand.tsx";
import "./file-input.css";

const DRAG_EVENTS = ["dragenter", "dragover", "dragleave", "drop"] as const;

const picker = createRef<HTMLInputElement>();

export function pickFiles(): void {
  picker.current?.click();
}

/** Takes files from the picker, and from a drop anywhere on the page. */
export function FileInput(): VNode {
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

  function onChange(): void {
    if (!picker.current) return;
    void take([...(picker.current.files ?? [])]);
    // Otherwise picking the same file again would go unnoticed.
    picker.current.value = "";
  }

  // No `accept`: request files have no agreed extension.
  return (
    <>
      <input ref={picker} type="file" multiple hidden onChange={onChange} />
      {isOver && (
        <div class="file-drop">
          <p>Drop files to open them in new tabs</p>
        </div>
      )}
    </>
  );
}

async function take(files: File[]): Promise<void> {
  const code = await import("./import.ts").catch(reportMissingCode);
  await code?.importFiles(files);
}
