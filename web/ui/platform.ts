import type { Notify } from "./notices.ts";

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
export function listKeyNames(shortcut: string): string[] {
  return shortcut
    .split(/-(?!$)/)
    .map((key) => KEY_NAMES[key] ?? (key.length === 1 ? key.toUpperCase() : key));
}

/** Copies the text, and shows `message` or why the copy failed. If the text's promise rejects, nothing is shown. */
export async function copyText(
  text: string | Promise<string>,
  message: string,
  notify: Notify,
): Promise<boolean> {
  const isCopied = await writeToClipboard(text);
  if (isCopied) notify({ kind: "info", message });
  else notify({ kind: "error", message: "The browser did not allow copying. Allow it for this site." });
  return isCopied;
}

/**
 * Tells whether the browser allowed the copy. Call it straight from the click or key press, with a promise if
 * the text is not ready: Safari refuses a copy that starts later. If that promise rejects, so does this one.
 */
export async function writeToClipboard(text: string | Promise<string>): Promise<boolean> {
  const [written] = await Promise.allSettled([write(text), text]);
  return written.status === "fulfilled" || copyByCommand(await text);
}

async function write(text: string | Promise<string>): Promise<void> {
  if (typeof text === "string") return navigator.clipboard.writeText(text);
  const blob = text.then((ready) => new Blob([ready], { type: "text/plain" }));
  // The caller reports this failure. A browser that refuses the write never looks at it.
  blob.catch(() => undefined);
  return navigator.clipboard.write([new ClipboardItem({ "text/plain": blob })]);
}

/** A page served over plain HTTP has no `navigator.clipboard`, so it must copy this way. */
function copyByCommand(text: string): boolean {
  function supply(event: ClipboardEvent): void {
    event.clipboardData?.setData("text/plain", text);
    event.preventDefault();
    event.stopImmediatePropagation();
  }
  addEventListener("copy", supply, true);
  const isCopied = document.execCommand("copy");
  removeEventListener("copy", supply, true);
  return isCopied;
}

/** A browser may ask where to save the file before it reads the URL. */
const URL_LIFETIME_MS = 60_000;

/** Hands a file to the browser to save. */
export function download(name: string, blob: Blob): void {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(blob);
  link.download = name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), URL_LIFETIME_MS);
}

/** A day and a time of day, in the reader's language and time zone. */
export function formatDateTime(time: Date | number | string): string {
  return new Date(time).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "short" });
}
