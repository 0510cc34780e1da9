import type { ReadonlySignal } from "@preact/signals";
import type { EntitySwitch, Gap } from "../../../core/assist/names/entities.ts";
import type { LiveNames } from "../../../core/assist/names/live.ts";

export interface Refreshed {
  kind: EntitySwitch;
  count: number;
  gap: Gap | undefined;
}

/** The current host's indices, fields and templates. A lookup uses what is known and fetches what is missing. */
export interface ClusterNames extends LiveNames {
  /** Goes up when names arrive that differ from those known. */
  readonly revision: ReadonlySignal<number>;
  /** Fetches each kind that is switched on; of fields, those used last. Undefined while there is no host. */
  refresh(): Promise<Refreshed[] | undefined>;
}
