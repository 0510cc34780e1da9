export const IS_APPLE: boolean = /Mac|iPhone|iPad/.test(navigator.userAgent);

/** The name of the key that CodeMirror calls Mod. */
export const MODIFIER_KEY: string = IS_APPLE ? "Cmd" : "Ctrl";
