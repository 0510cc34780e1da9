import { syntaxTree } from "@codemirror/language";
import type { Extension } from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView, ViewPlugin } from "@codemirror/view";
import { Play } from "lucide-preact";
import { render, type VNode } from "preact";
import type { Range } from "../../core/language/source.ts";
import { MODIFIER_KEY } from "../ui/platform.ts";
import { editorEnvironment } from "./environment.ts";
import { findChosenRequests } from "./requests.ts";

const markedLine = Decoration.line({ class: "cm-current-request" });

function findCurrentRequests({ state, viewport }: EditorView): Range[] {
  return findChosenRequests(state, syntaxTree(state), viewport);
}

function markCurrentLines(view: EditorView): DecorationSet {
  const ranges = findCurrentRequests(view);
  const lines = view.viewportLineBlocks.filter((line) =>
    ranges.some(({ from, to }) => from <= line.to && to >= line.from),
  );
  return Decoration.set(lines.map((line) => markedLine.range(line.from)));
}

interface ButtonLayout {
  top: number;
  height: number;
  isIdle: boolean;
}

/** The track spans the current request, and the button sticks to the visible part of it. */
function SendButton({ top, height, isIdle, onSend }: ButtonLayout & { onSend: () => void }): VNode {
  return (
    <div class="send-track" style={{ top: `${top}px`, height: `${height}px` }}>
      <button
        type="button"
        class={isIdle ? "send-button send-button-idle" : "send-button"}
        aria-label="Send request"
        title={`Send request (${MODIFIER_KEY}+Enter)`}
        onMouseDown={(event) => event.preventDefault()}
        onClick={onSend}
      >
        <Play size={12} fill="currentColor" aria-hidden="true" />
      </button>
    </div>
  );
}

function measureButton(view: EditorView): ButtonLayout {
  const ranges = findCurrentRequests(view);
  const { head } = view.state.selection.main;
  const { top } = view.lineBlockAt(ranges[0]?.from ?? head);
  const { bottom } = view.lineBlockAt(ranges.at(-1)?.to ?? head);
  return { top: top + view.documentPadding.top, height: bottom - top, isIdle: ranges.length === 0 };
}

/** The button is not in a gutter, because CodeMirror hides gutters from assistive technology. */
const sendButton = ViewPlugin.define((view) => {
  const { send } = view.state.facet(editorEnvironment);
  if (!send) return {};
  const element = view.scrollDOM.appendChild(document.createElement("div"));
  element.className = "send-rail";
  const measure = {
    key: element,
    read: measureButton,
    write: (layout: ButtonLayout) => render(<SendButton {...layout} onSend={() => send(view)} />, element),
  };
  view.requestMeasure(measure);
  return {
    update: () => view.requestMeasure(measure),
    destroy: () => element.remove(),
  };
});

/** Tints the lines that would be sent, and puts the send button beside them. */
export const currentRequest: Extension = [
  EditorView.decorations.of(markCurrentLines),
  sendButton,
  EditorView.theme({
    ".cm-current-request": { background: "var(--accent-wash)", boxShadow: "inset 2px 0 var(--accent)" },
    ".send-rail": { position: "sticky", right: "0", flex: "none", width: "0" },
    ".send-track": { position: "absolute", right: "var(--space-2)", pointerEvents: "none" },
    ".send-button": {
      position: "sticky",
      top: "var(--space-2)",
      display: "grid",
      placeItems: "center",
      width: "28px",
      height: "24px",
      padding: "0",
      marginTop: "-2px",
      color: "var(--on-accent)",
      pointerEvents: "auto",
      cursor: "pointer",
      background: "var(--accent)",
      border: "0",
      borderRadius: "var(--radius)",
    },
    ".send-button:hover": { background: "var(--accent-strong)" },
    ".send-button.send-button-idle": { color: "var(--text-muted)", background: "var(--hover)" },
  }),
];
