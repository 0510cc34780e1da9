import { page } from "./page.ts";

export { LARGEST_FONT, SMALLEST_FONT, THEMES, type Theme } from "../features/settings/settings.ts";
export const {
  fontSize,
  theme,
  lineWrap,
  tripleQuotes,
  shortcutsEnabled,
  stopOnFailure,
  confirmDestructive,
  recordHistory,
  suggestIndices,
  suggestFields,
  suggestDataStreams,
  suggestTemplates,
  pollNames,
} = page.settings;
