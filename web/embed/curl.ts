import { CONVERTER_PATH } from "./paths.ts";
import type { Settings } from "./settings.ts";

type Converter = typeof import("./converter.ts");

let failedLoads = 0;

/** Call it straight from the click. Rejects with a message for the reader. */
export async function copyAsCurl(text: string, { base, curlHost }: Settings): Promise<void> {
  const commands = loadConverter(base).then(({ curlFor }) => curlFor(text, curlHost));
  const [written] = await Promise.allSettled([writeWhenReady(commands), commands]);
  if (written.status === "fulfilled" || copyByCommand(await commands)) return;
  throw new Error("The browser did not allow copying. Allow it for this site.");
}

async function loadConverter(base: string): Promise<Converter> {
  // A browser remembers that a module failed to load, so each new attempt needs a new URL.
  const url = new URL(CONVERTER_PATH + (failedLoads ? `?retry=${failedLoads}` : ""), base);
  try {
    return await import(url.href);
  } catch {
    failedLoads++;
    throw new Error(`The curl converter did not load from ${url.host}. Try again.`);
  }
}

/** The write starts within the user's gesture and gets its text later, however slow the network is. */
async function writeWhenReady(text: Promise<string>): Promise<void> {
  const blob = text.then((ready) => new Blob([ready], { type: "text/plain" }));
  // The caller reports this failure. A browser that refuses the write never looks at it.
  blob.catch(() => {});
  await navigator.clipboard.write([new ClipboardItem({ "text/plain": blob })]);
}

/** The only way on a site served over plain HTTP, which has no `navigator.clipboard`. */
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
