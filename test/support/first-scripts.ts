import { gzipSync } from "node:zlib";

/** The most that may be needed before the first keystroke, gzipped. */
export const FIRST_SCRIPT_BYTES = 180_000;

/** The scripts that a page's HTML names, and the sum of their gzipped sizes. */
export async function firstScripts(pageUrl: string): Promise<{ urls: string[]; bytes: number }> {
  const html = await (await fetch(pageUrl)).text();
  const urls = [...html.matchAll(/(?:src|href)="([^"]+\.js)"/g)].map(
    ([, path]) => new URL(path!, pageUrl).href,
  );
  const sizes = await Promise.all(
    urls.map(async (url) => gzipSync(await (await fetch(url)).arrayBuffer()).length),
  );
  return { urls, bytes: sizes.reduce((sum, size) => sum + size) };
}
