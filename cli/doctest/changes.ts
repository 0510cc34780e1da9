import { stat } from "node:fs/promises";
import { setTimeout as delay } from "node:timers/promises";
import { isDeepStrictEqual } from "node:util";

const LOOK_INTERVAL = 150;
const SETTLE_INTERVAL = 40;
/** A large tree is looked at less often, so that waiting stays cheap. */
const REST_FACTOR = 15;

type Stamps = Map<string, string>;

/**
 * Notices files that are new or changed. It looks instead of listening: the system's notifications lose a file
 * that is saved by renaming, and do not cross the mounts of containers and virtual machines.
 */
export class Changes {
  readonly #list: () => Promise<string[]>;
  #known: Stamps = new Map();

  constructor(list: () => Promise<string[]>) {
    this.#list = list;
  }

  /** Takes the files as they are now for unchanged. */
  async start(): Promise<void> {
    this.#known = await this.#look();
  }

  /** Waits for files that differ from the last time, and are no longer being written. */
  async next(signal: AbortSignal): Promise<string[]> {
    for (;;) {
      const started = performance.now();
      const stamps = await this.#look();
      const rest = Math.max(LOOK_INTERVAL, (performance.now() - started) * REST_FACTOR);
      const changed = [...stamps.keys()].filter((file) => stamps.get(file) !== this.#known.get(file));
      await delay(changed.length > 0 ? SETTLE_INTERVAL : rest, undefined, { signal });
      if (changed.length > 0 && isDeepStrictEqual(stamps, await this.#look())) {
        this.#known = stamps;
        return changed;
      }
    }
  }

  async #look(): Promise<Stamps> {
    // A folder can vanish while it is being read, as when a branch is switched.
    const files = await this.#list().catch(() => [...this.#known.keys()]);
    const stamps = await Promise.all(files.map(stampOf));
    return new Map(stamps.flat());
  }
}

async function stampOf(file: string): Promise<[file: string, stamp: string][]> {
  const status = await stat(file).catch(() => undefined);
  return status ? [[file, [status.ino, status.size, status.mtimeMs, status.ctimeMs].join()]] : [];
}
