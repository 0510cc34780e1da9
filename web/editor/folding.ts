import { foldGutter, foldKeymap } from "@codemirror/language";
import type { Extension } from "@codemirror/state";
import { EditorView, keymap } from "@codemirror/view";
import { shortcutsEnabled } from "../state/settings.ts";

function chevron(open: boolean): HTMLElement {
  const marker = document.createElement("div");
  marker.className = open ? "cm-fold-marker cm-fold-marker-open" : "cm-fold-marker";
  marker.title = open ? "Fold" : "Unfold";
  return marker;
}

export const folding: Extension = [
  foldGutter({ markerDOM: chevron }),
  keymap.of(
    foldKeymap.map((binding) => ({
      ...binding,
      run: (view) => shortcutsEnabled.peek() && !!binding.run?.(view),
    })),
  ),
  EditorView.theme({
    ".cm-fold-marker": {
      display: "grid",
      placeItems: "center",
      width: "20px",
      height: "1lh",
      cursor: "pointer",
    },
    ".cm-fold-marker::before": {
      content: '""',
      width: "5px",
      height: "5px",
      border: "solid currentColor",
      borderWidth: "0 1.5px 1.5px 0",
      rotate: "-45deg",
    },
    ".cm-fold-marker-open::before": { rotate: "45deg", translate: "0 -2px", opacity: "0.55" },
    ".cm-foldPlaceholder": {
      padding: "0 var(--space-1)",
      color: "var(--text-muted)",
      background: "var(--hover)",
      border: "none",
    },
  }),
];
