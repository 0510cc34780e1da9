import type { Extension } from "@codemirror/state";
import { type EditorView, ViewPlugin } from "@codemirror/view";
import { Play } from "lucide-preact";
import { render, type VNode } from "preact";
import { sendChosen } from "../run/send.ts";
import { sentPlaces } from "../run/sent-places.ts";
import { MODIFIER_KEY } from "../ui/modifier-key.ts";
import { markedRange } from "./current-request.ts";
import "./send-button.css";

interface Placement {
  top: number;
  height: number;
  idle: boolean;
}

/** The track spans the current request, and the button sticks to the part of it that is in sight. */
function SendButton({ view, top, height, idle }: Placement & { view: EditorView }): VNode {
  return (
    <div class="send-track" style={{ top: `${top}px`, height: `${height}px` }}>
      <button
        type="button"
        class={idle ? "send-button send-button-idle" : "send-button"}
        aria-label="Send request"
        title={`Send request (${MODIFIER_KEY}+Enter)`}
        onMouseDown={(event) => event.preventDefault()}
        onClick={() => sendChosen(view)}
      >
        <Play size={12} fill="currentColor" aria-hidden="true" />
      </button>
    </div>
  );
}

function placementIn(view: EditorView): Placement {
  const marked = markedRange(view);
  const { head } = view.state.selection.main;
  const { top } = view.lineBlockAt(marked?.from ?? head);
  const { bottom } = view.lineBlockAt(marked?.to ?? head);
  return { top: top + view.documentPadding.top, height: bottom - top, idle: !marked };
}

// Not a gutter, because CodeMirror hides gutters from assistive technology.
const rail = ViewPlugin.define((view) => {
  const element = view.scrollDOM.appendChild(document.createElement("div"));
  element.className = "send-rail";
  const measure = {
    key: element,
    read: placementIn,
    write: (placement: Placement) => render(<SendButton view={view} {...placement} />, element),
  };
  view.requestMeasure(measure);
  return {
    update: () => view.requestMeasure(measure),
    destroy: () => element.remove(),
  };
});

/** The button beside the current request, and the memory of where sent requests have moved. */
export const sendButton: Extension = [rail, sentPlaces];
