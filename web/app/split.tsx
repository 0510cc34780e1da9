import { useSignal } from "@preact/signals";
import type { VNode } from "preact";
import { useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import { maxValue, minValue, number, pipe } from "valibot";
import type { Page } from "./page.ts";

// A share is the first pane's part of the room, in per cent.
const SMALLEST = 15;
const EVEN = 50;
const FOR_READING = 30;
const LARGEST = 85;
const KEY_STEP = 2;
const shareSchema = pipe(number(), minValue(SMALLEST), maxValue(LARGEST));

function clamp(share: number): number {
  return Math.min(LARGEST, Math.max(SMALLEST, share));
}

function useNarrowScreen(): boolean {
  const query = useMemo(() => matchMedia("(width < 720px)"), []);
  const [isNarrow, setNarrow] = useState(query.matches);
  useLayoutEffect(() => {
    const update = (): void => setNarrow(query.matches);
    query.addEventListener("change", update);
    return () => query.removeEventListener("change", update);
  }, []);
  return isNarrow;
}

/** Two panes with a divider between them: side by side, or stacked on a narrow screen. */
export function Split({ page, first, second }: { page: Page; first: VNode; second: VNode }): VNode {
  const container = useRef<HTMLElement>(null);
  const draggedShare = useSignal<number | undefined>(undefined);
  const savedShare = useMemo(() => page.preferences.shared("split", EVEN, shareSchema), [page]);
  const isStacked = useNarrowScreen();
  // Someone who opens a link with responses on a phone came to read them, so they get more than half of the room.
  const isReading = isStacked && savedShare.value === EVEN && page.sending.isRecordedShown.value;
  const restingShare = isReading ? FOR_READING : savedShare.value;
  const share = draggedShare.value ?? restingShare;

  function saveShare(share: number): void {
    savedShare.value = clamp(share);
  }

  function moveByKey(event: KeyboardEvent): void {
    const targets: Record<string, number> = {
      ArrowLeft: restingShare - KEY_STEP,
      ArrowUp: restingShare - KEY_STEP,
      ArrowRight: restingShare + KEY_STEP,
      ArrowDown: restingShare + KEY_STEP,
      Home: SMALLEST,
      End: LARGEST,
      Enter: EVEN,
    };
    const target = targets[event.key];
    if (target === undefined) return;
    event.preventDefault();
    saveShare(target);
  }

  function drag(event: PointerEvent & { currentTarget: Element }): void {
    if (!container.current || !event.currentTarget.hasPointerCapture(event.pointerId)) return;
    const { left, top, width, height } = container.current.getBoundingClientRect();
    const fraction = isStacked ? (event.clientY - top) / height : (event.clientX - left) / width;
    draggedShare.value = clamp(fraction * 100);
  }

  function drop(): void {
    saveShare(draggedShare.peek() ?? savedShare.peek());
    draggedShare.value = undefined;
  }

  return (
    <main
      ref={container}
      class={isStacked ? "split split-stacked" : "split"}
      style={{ "--share": `${share}%` }}
    >
      {first}
      <hr
        class="split-divider"
        tabIndex={0}
        aria-label="Resize the panes"
        aria-orientation={isStacked ? "horizontal" : "vertical"}
        aria-valuemin={SMALLEST}
        aria-valuemax={LARGEST}
        aria-valuenow={Math.round(share)}
        onPointerDown={(event) => event.currentTarget.setPointerCapture(event.pointerId)}
        onPointerMove={drag}
        onLostPointerCapture={drop}
        onDblClick={() => saveShare(EVEN)}
        onKeyDown={moveByKey}
      />
      {second}
    </main>
  );
}
