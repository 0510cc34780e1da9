import type { Signal } from "@preact/signals";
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
