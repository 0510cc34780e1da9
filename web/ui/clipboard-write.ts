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
