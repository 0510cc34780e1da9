import { computed, signal, useSignal } from "@preact/signals";
import type { VNode } from "preact";
import { useRef } from "preact/hooks";
import { maxValue, minValue, number, pipe } from "valibot";
import { shownResult } from "../run/results.ts";
import { preference } from "../state/preferences.ts";
import "./split.css";

const SMALLEST = 15;
const EVEN = 50;
const FOR_READING = 30;
const LARGEST = 85;
const KEY_STEP = 2;

/** The first pane's share of the room, in per cent. */
const savedShare = preference("split", EVEN, pipe(number(), minValue(SMALLEST), maxValue(LARGEST)));

const narrowScreen = matchMedia("(width < 720px)");
const isStacked = signal(narrowScreen.matches);
narrowScreen.addEventListener("change", ({ matches }) => {
  isStacked.value = matches;
});

/** Whoever opens a link with responses on a phone came to read them, so an even split gives way to them. */
const restingShare = computed(() => {
  const outcome = shownResult.value?.outcome.value;
  const isRecorded = outcome?.state === "answered" && outcome.recorded !== undefined;
  return isRecorded && isStacked.value && savedShare.value === EVEN ? FOR_READING : savedShare.value;
});

function saveShare(share: number): void {
  savedShare.value = clamp(share);
}

function clamp(share: number): number {
  return Math.min(LARGEST, Math.max(SMALLEST, share));
}

function moveByKey(event: KeyboardEvent): void {
  const share = restingShare.peek();
  const targets: Record<string, number> = {
    ArrowLeft: share - KEY_STEP,
    ArrowUp: share - KEY_STEP,
    ArrowRight: share + KEY_STEP,
    ArrowDown: share + KEY_STEP,
    Home: SMALLEST,
    End: LARGEST,
    Enter: EVEN,
  };
  const target = targets[event.key];
  if (target === undefined) return;
  event.preventDefault();
  saveShare(target);
}

/** Two panes with a divider between them: side by side, or stacked on a narrow screen. */
export function Split({ first, second }: { first: VNode; second: VNode }): VNode {
  const container = useRef<HTMLElement>(null);
  const draggedShare = useSignal<number | undefined>(undefined);
  const share = draggedShare.value ?? restingShare.value;

  function drag(event: PointerEvent & { currentTarget: Element }): void {
    if (!container.current || !event.currentTarget.hasPointerCapture(event.pointerId)) return;
    const { left, top, width, height } = container.current.getBoundingClientRect();
    const fraction = isStacked.peek() ? (event.clientY - top) / height : (event.clientX - left) / width;
    draggedShare.value = clamp(fraction * 100);
  }

  function drop(): void {
    saveShare(draggedShare.peek() ?? savedShare.peek());
    draggedShare.value = undefined;
  }

  return (
    <main
      ref={container}
      class={isStacked.value ? "split split-stacked" : "split"}
      style={{ "--share": `${share}%` }}
    >
      {first}
      <hr
        class="split-divider"
        tabIndex={0}
        aria-label="Resize the panes"
        aria-orientation={isStacked.value ? "horizontal" : "vertical"}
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
