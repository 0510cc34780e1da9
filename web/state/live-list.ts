import { type Signal, signal } from "@preact/signals";
import { ENTITY_PARTS, type EntityPart, type Gap } from "../../core/api/entities.ts";
import { namesInPart } from "../../core/api/entity-names.ts";
import type { LiveName } from "../../core/api/live.ts";
import { NameIndex } from "../../core/api/name-index.ts";
import { type EntityQuery, fetchEntities } from "../api/entities.ts";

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
  readonly #parts = new Map<EntityPart, { names: LiveName[]; index: NameIndex }>();
  #freshUntil = 0;
  #call: Promise<void> | undefined;
  #isWantedAgain = false;

  constructor(query: EntityQuery) {
    this.#query = query;
  }

  get size(): number {
    return [...this.#parts.values()].reduce((sum, { names }) => sum + names.length, 0);
  }

  indexOf(part: EntityPart): NameIndex | undefined {
    return this.#parts.get(part)?.index;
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
    const { entities, gaps } = await fetchEntities(this.#query);
    let hasChanged = false;
    for (const part of ENTITY_PARTS) {
      if (PASSING_GAPS.has(gaps.get(part))) continue;
      const names = namesInPart(part, entities[part]);
      if (areSame(names, this.#parts.get(part)?.names ?? [])) continue;
      this.#parts.set(part, { names, index: new NameIndex(names) });
      hasChanged = true;
    }
    if (hasChanged) liveRevision.value = liveRevision.peek() + 1;
    // An API or an index that does not exist has no names, which is an answer.
    return [...gaps.values()].find((gap) => gap !== "not_found");
  }
}

function areSame(one: LiveName[], other: LiveName[]): boolean {
  return (
    one.length === other.length &&
    one.every(({ name, detail }, index) => name === other[index]?.name && detail === other[index]?.detail)
  );
}
