import type { Signal } from "@preact/signals";
import * as v from "valibot";
import { preference } from "./preferences.ts";

export const SMALLEST_FONT = 8;
export const LARGEST_FONT = 40;
export const THEMES = ["system", "light", "dark"] as const;
export type Theme = (typeof THEMES)[number];

function toggle(name: string, fallback: boolean): Signal<boolean> {
  return preference(name, fallback, v.boolean());
}

/** The size of the text in both panes, in pixels. */
export const fontSize: Signal<number> = preference(
  "fontSize",
  13,
  v.pipe(v.number(), v.minValue(SMALLEST_FONT), v.maxValue(LARGEST_FONT)),
);
export const theme: Signal<Theme> = preference<Theme>("theme", "system", v.picklist(THEMES));
export const lineWrap: Signal<boolean> = toggle("lineWrap", true);
export const tripleQuotes: Signal<boolean> = toggle("tripleQuotes", true);
export const shortcutsEnabled: Signal<boolean> = toggle("shortcutsEnabled", true);
export const stopOnFailure: Signal<boolean> = toggle("stopOnFailure", false);
export const confirmDestructive: Signal<boolean> = toggle("confirmDestructive", true);
export const recordHistory: Signal<boolean> = toggle("recordHistory", true);
export const suggestIndices: Signal<boolean> = toggle("suggestIndices", true);
export const suggestFields: Signal<boolean> = toggle("suggestFields", true);
export const suggestDataStreams: Signal<boolean> = toggle("suggestDataStreams", true);
export const suggestTemplates: Signal<boolean> = toggle("suggestTemplates", true);
export const pollNames: Signal<boolean> = toggle("pollNames", true);
