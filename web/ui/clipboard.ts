import { writeToClipboard } from "./clipboard-write.ts";
import type { Notify } from "./notices.ts";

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
