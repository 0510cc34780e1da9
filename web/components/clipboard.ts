import { notify } from "../state/notices.ts";

/**
 * Copies text, shows `message` or why it failed, and tells whether it worked. Call it straight from the
 * click or key press, with a promise if the text is not ready: Safari refuses a copy that starts later.
 * If that promise rejects, so does this one, and nothing is shown.
 */
export async function copyText(text: string | Promise<string>, message = "Copied."): Promise<boolean> {
  const isCopied = (await writeToClipboard(text)) || copyByCommand(await text);
  if (isCopied) notify({ kind: "info", message });
  else notify({ kind: "error", message: "The browser did not allow copying. Allow it for this site." });
  return isCopied;
}

async function writeToClipboard(text: string | Promise<string>): Promise<boolean> {
  try {
    if (typeof text === "string") await navigator.clipboard.writeText(text);
    else await navigator.clipboard.write([new ClipboardItem({ "text/plain": text.then(asBlob) })]);
    return true;
  } catch {
    return false;
  }
}

function asBlob(text: string): Blob {
  return new Blob([text], { type: "text/plain" });
}

/** The only way on a page served over plain HTTP, which has no `navigator.clipboard`. */
function copyByCommand(text: string): boolean {
  function supply(event: ClipboardEvent): void {
    event.clipboardData?.setData("text/plain", text);
    event.preventDefault();
    event.stopPropagation();
  }
  document.addEventListener("copy", supply, true);
  const isCopied = document.execCommand("copy");
  document.removeEventListener("copy", supply, true);
  return isCopied;
}
