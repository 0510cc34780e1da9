import { X } from "lucide-preact";
import type { ComponentChildren, VNode } from "preact";
import { useId, useLayoutEffect, useRef } from "preact/hooks";
import { IconButton } from "./button.tsx";
import "./dialog.css";

interface DialogProps {
  title: string;
  /** For a list with a preview, or a table. */
  wide?: boolean;
  onClose: () => void;
  children: ComponentChildren;
}

/** Does the job of the attribute `closedby`, which Safari and older browsers lack. */
function closeOnOutsideClick(dialog: HTMLDialogElement): void {
  // The backdrop's events go to the dialog.
  function isOutside({ target, clientX, clientY }: MouseEvent): boolean {
    const { left, right, top, bottom } = dialog.getBoundingClientRect();
    return target === dialog && (clientX < left || clientX > right || clientY < top || clientY > bottom);
  }
  // A selection that is dragged out of the dialog also ends in a click outside.
  let wasPressedOutside = false;
  dialog.addEventListener("pointerdown", (event) => {
    wasPressedOutside = isOutside(event);
  });
  dialog.addEventListener("click", (event) => {
    if (wasPressedOutside && isOutside(event)) dialog.close();
  });
}

/** A modal dialog, open for as long as it is rendered. Escape and a click outside close it. */
export function Dialog({ title, wide, onClose, children }: DialogProps): VNode {
  const dialog = useRef<HTMLDialogElement>(null);
  const titleId = useId();

  useLayoutEffect(() => {
    const element = dialog.current;
    if (!element) return;
    element.showModal();
    closeOnOutsideClick(element);
    // Closing the dialog returns the focus to where it was. Removing it would not.
    return () => element.close();
  }, []);

  return (
    <dialog
      ref={dialog}
      class={wide ? "dialog raised dialog-wide" : "dialog raised"}
      aria-labelledby={titleId}
      onClose={onClose}
    >
      <h2 id={titleId}>{title}</h2>
      <div class="dialog-body">{children}</div>
      <div class="dialog-close">
        <IconButton label="Close" icon={X} onClick={onClose} />
      </div>
    </dialog>
  );
}
