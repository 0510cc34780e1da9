import { isAbsolute, join } from "node:path";
import envPaths from "env-paths";

const NAME = "searchpad";

/** Where shares and the sandbox's indices are kept unless `--data` says otherwise. */
export function defaultDataFolder(): string {
  return under(process.env.XDG_DATA_HOME) ?? envPaths(NAME, { suffix: "" }).data;
}

/** Where the sandbox's engines are installed. Anything in it can be downloaded again. */
export function cacheFolder(): string {
  return under(process.env.XDG_CACHE_HOME) ?? envPaths(NAME, { suffix: "" }).cache;
}

/** The XDG variables count on every platform, so one setting isolates a run anywhere. */
function under(base: string | undefined): string | undefined {
  return base && isAbsolute(base) ? join(base, NAME) : undefined;
}
