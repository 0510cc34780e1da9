import { effect } from "@preact/signals";
import { fontSize, lineWrap, type Theme, theme } from "../../state/settings.ts";

/** Settings are read asynchronously, so public/theme.js needs a copy that it can read before the first paint. */
function rememberForFirstPaint(chosen: Theme): void {
  try {
    if (chosen === "system") localStorage.removeItem("searchpad:theme");
    else localStorage.setItem("searchpad:theme", chosen);
  } catch {
    // The next visit then shows the system's theme for a moment.
  }
}

/** Keeps the root element in step with the settings that style sheets apply. Call it once they have loaded. */
export function followAppearance(): void {
  const root = document.documentElement;
  effect(() => {
    root.dataset.theme = theme.value;
    rememberForFirstPaint(theme.value);
  });
  effect(() => {
    root.dataset.wrap = String(lineWrap.value);
    root.style.setProperty("--code-size", `${fontSize.value}px`);
  });
}
