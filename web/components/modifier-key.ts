/** The name of the key that CodeMirror calls Mod. */
export const MODIFIER_KEY: string = /Mac|iPhone|iPad/.test(navigator.userAgent) ? "Cmd" : "Ctrl";
