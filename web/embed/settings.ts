export interface Settings {
  /** The root of the Searchpad that served this script. */
  base: string;
  curlHost?: string;
}

/** Call it while the script first runs. A module has no `currentScript`, but a stack trace names its URL. */
export function readSettings(): Settings {
  const trace = new Error().stack ?? "";
  const tag =
    document.currentScript ?? [...document.scripts].find(({ src }) => src && trace.includes(`${src}:`));
  const address = tag instanceof HTMLScriptElement ? tag.src : /https?:\/\/[^/]+/.exec(trace)?.[0];
  return { base: new URL("/", address).href, curlHost: tag?.dataset.curlHost?.trim() || undefined };
}
