export const IS_APPLE: boolean = /Mac|iPhone|iPad/.test(navigator.userAgent);

/** The name of the key that CodeMirror calls Mod. */
export const MODIFIER_KEY: string = IS_APPLE ? "Cmd" : "Ctrl";

const KEY_NAMES: Record<string, string> = {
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
  return shortcut
    .split(/-(?!$)/)
    .map((key) => KEY_NAMES[key] ?? (key.length === 1 ? key.toUpperCase() : key));
}
