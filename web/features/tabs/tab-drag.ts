import { signal } from "@preact/signals";
import { moveTab } from "../../state/tabs.ts";

/** Not a text type, so that a tab dropped on the editor inserts nothing. */
const DRAG_TYPE = "application/x-searchpad-tab";

const drag = signal<{ id: string; from: number; over?: number } | undefined>(undefined);

interface DragHandlers {
  draggable: true;
  onDragStart: (event: DragEvent) => void;
  onDragOver: (event: DragEvent) => void;
  onDragLeave: () => void;
  onDrop: (event: DragEvent) => void;
  onDragEnd: () => void;
}

/** A tab that is dropped on another takes its place. */
export function dragHandlers(id: string, index: number): DragHandlers {
  function hover(over?: number): void {
    if (drag.value && drag.value.over !== over) drag.value = { ...drag.value, over };
  }

  return {
    draggable: true,
    onDragStart(event): void {
      event.dataTransfer?.setData(DRAG_TYPE, id);
      drag.value = { id, from: index };
    },
    onDragOver(event): void {
      if (drag.value) event.preventDefault();
      hover(index);
    },
    onDragLeave: () => hover(),
    onDrop(event): void {
      event.preventDefault();
      if (drag.value) moveTab(drag.value.id, index);
      drag.value = undefined;
    },
    onDragEnd(): void {
      drag.value = undefined;
    },
  };
}

/** On which side of the tab at this index the dragged one would land. */
export function dropSide(index: number): "before" | "after" | undefined {
  if (drag.value?.over !== index || drag.value.from === index) return undefined;
  return drag.value.from < index ? "after" : "before";
}
