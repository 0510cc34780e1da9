import { IS_APPLE, MODIFIER_KEY } from "../../ui/modifier-key.ts";

const NAMES: Record<string, string> = {
  Mod: MODIFIER_KEY,
  Alt: IS_APPLE ? "Option" : "Alt",
  ArrowUp: "Up",
  ArrowDown: "Down",
  ArrowLeft: "Left",
  ArrowRight: "Right",
  Escape: "Esc",
};

/** The keys of a shortcut as this computer's keyboard names them: `Mod-i` gives Ctrl and I, or Cmd and I. */
export function keyNames(shortcut: string): string[] {
  return shortcut.split(/-(?!$)/).map((key) => NAMES[key] ?? (key.length === 1 ? key.toUpperCase() : key));
}
