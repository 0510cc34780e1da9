import { page } from "./page.ts";

export const {
  load: loadPreferences,
  shared: preference,
  perWindow: windowPreference,
  offer: offerPreference,
} = page.preferences;
