import { effect, type Signal } from "@preact/signals";
import * as v from "valibot";
import type { Preferences } from "../../storage/preferences.ts";

export const SMALLEST_FONT = 8;
export const LARGEST_FONT = 40;
export const THEMES = ["system", "light", "dark"] as const;
export type Theme = (typeof THEMES)[number];

function toggle(fallback: boolean): { fallback: boolean; schema: v.GenericSchema<boolean> } {
  return { fallback, schema: v.boolean() };
}

/** Each key is a setting's name in browser storage and in the workspace file, so it must never change. */
const SETTINGS = {
  /** The size of the text in both panes, in pixels. */
  fontSize: { fallback: 13, schema: v.pipe(v.number(), v.minValue(SMALLEST_FONT), v.maxValue(LARGEST_FONT)) },
  theme: { fallback: "system" as Theme, schema: v.picklist(THEMES) },
  lineWrap: toggle(true),
  tripleQuotes: toggle(true),
  shortcutsEnabled: toggle(true),
  stopOnFailure: toggle(false),
  confirmDestructive: toggle(true),
  recordHistory: toggle(true),
  suggestIndices: toggle(true),
  suggestFields: toggle(true),
  suggestDataStreams: toggle(true),
  suggestTemplates: toggle(true),
  pollNames: toggle(true),
};

export type Settings = {
  readonly [Name in keyof typeof SETTINGS]: Signal<(typeof SETTINGS)[Name]["fallback"]>;
};

export function createSettings(preferences: Preferences): Settings {
  const entries = Object.entries(SETTINGS).map(([name, { fallback, schema }]) => [
    name,
    preferences.shared<unknown>(name, fallback, schema),
  ]);
  return Object.fromEntries(entries);
}

/** Keeps the root element in step with the settings that style sheets apply. Call it once they have loaded. */
export function followAppearance({ theme, lineWrap, fontSize }: Settings): void {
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

/** Settings are read asynchronously, so public/theme.js needs a copy that it can read before the first paint. */
function rememberForFirstPaint(chosen: Theme): void {
  try {
    if (chosen === "system") localStorage.removeItem("searchpad:theme");
    else localStorage.setItem("searchpad:theme", chosen);
  } catch {
    // The next visit then shows the system's theme for a moment.
  }
}
