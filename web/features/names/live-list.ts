import { type Signal, signal } from "@preact/signals";
import type { EntityPart, Gap } from "../../../core/assist/names/entities.ts";
import { NameIndex } from "../../../core/assist/names/name-index.ts";
import { type EntityQuery, fetchEntities } from "./entities.ts";
import { readTables } from "./name-tables.ts";

const RETRY_MS = 60_000;
/** After these the names from before are still the best there are. */
const PASSING_GAPS = new Set<Gap | undefined>(["timed_out", "failed"]);

/** Goes up when names arrive that differ from those known. */
export const liveRevision: Signal<number> = signal(0);

/** The names that one call to the Worker brings. It has at most one call under way. */
export class LiveList {
  /** Why the latest call brought less than was asked for. */
  gap: Gap | undefined;
  readonly #query: EntityQuery;
  readonly #parts = new Map<EntityPart, NameIndex>();
  #freshUntil = 0;
  #call: Promise<void> | undefined;
  #isWantedAgain = false;

  constructor(query: EntityQuery) {
    this.#query = query;
  }

  get size(): number {
    return [...this.#parts.values()].reduce((sum, { size }) => sum + size, 0);
  }

  indexOf(part: EntityPart): NameIndex | undefined {
    return this.#parts.get(part);
  }

  /** The names stay in use until newer ones have come. */
  markStale(): void {
    this.#freshUntil = 0;
  }

  /** Fetches the names unless they are fresh. Never rejects. */
  update(): Promise<void> | undefined {
    if (Date.now() < this.#freshUntil) return this.#call;
    this.#isWantedAgain = true;
    this.#call ??= this.#fetchWhileWanted();
    return this.#call;
  }

  /** An answer that was on its way when the names went stale may predate the change. */
  async #fetchWhileWanted(): Promise<void> {
    while (this.#isWantedAgain) {
      this.#isWantedAgain = false;
      this.#freshUntil = Number.POSITIVE_INFINITY;
      this.gap = await this.#fetch().catch((): Gap => "failed");
      if (this.gap) this.#freshUntil = Math.min(this.#freshUntil, Date.now() + RETRY_MS);
    }
    this.#call = undefined;
  }

  async #fetch(): Promise<Gap | undefined> {
    const { body, gaps } = await fetchEntities(this.#query);
    let hasChanged = false;
    for (const [part, table] of await readTables(body)) {
      if (PASSING_GAPS.has(gaps.get(part))) continue;
      const known = this.#parts.get(part);
      if (known?.isMadeOf(table)) continue;
      const index = new NameIndex(table);
      this.#parts.set(part, index);
      hasChanged ||= known !== undefined || index.size > 0;
    }
    if (hasChanged) liveRevision.value = liveRevision.peek() + 1;
    // An API or an index that does not exist has no names, which is an answer.
    return [...gaps.values()].find((gap) => gap !== "not_found");
  }
}
