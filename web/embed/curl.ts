import { writeToClipboard } from "../ui/clipboard-write.ts";
import { CONVERTER_PATH } from "./paths.ts";
import type { Settings } from "./settings.ts";

type Converter = typeof import("./converter.ts");

let failedLoads = 0;

/** Call it straight from the click. Rejects with a message for the reader. */
export async function copyAsCurl(text: string, { base, curlHost }: Settings): Promise<void> {
  const commands = loadConverter(base).then(({ curlFor }) => curlFor(text, curlHost));
  if (await writeToClipboard(commands)) return;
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
