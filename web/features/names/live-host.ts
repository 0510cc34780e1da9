import type { EntitySwitch } from "../../../core/assist/names/entities.ts";
import { LiveList } from "./live-list.ts";

export type ListKind = Exclude<EntitySwitch, "fields">;

/** The fields of this many index lists are kept. */
const FIELD_LISTS = 20;

/** What has been asked of one host with one set of credentials. */
export class LiveHost {
  readonly lists = new Map<ListKind, LiveList>();
  readonly authorization: string | undefined;
  readonly #host: string;
  /** By comma list, the most recently used last. */
  readonly #fields = new Map<string, LiveList>();

  constructor(host: string, authorization: string | undefined) {
    this.#host = host;
    this.authorization = authorization;
  }

  get latestFields(): LiveList | undefined {
    return [...this.#fields.values()].at(-1);
  }

  list(kind: ListKind): LiveList {
    const list = this.lists.get(kind) ?? this.#create(kind);
    this.lists.set(kind, list);
    return list;
  }

  fieldsOf(indices: string): LiveList {
    const list = this.#fields.get(indices) ?? this.#create("fields", indices);
    this.#fields.delete(indices);
    this.#fields.set(indices, list);
    const [oldest = ""] = this.#fields.keys();
    if (this.#fields.size > FIELD_LISTS) this.#fields.delete(oldest);
    return list;
  }

  markStale(): void {
    for (const list of [...this.lists.values(), ...this.#fields.values()]) list.markStale();
  }

  #create(kind: EntitySwitch, indices?: string): LiveList {
    return new LiveList({ host: this.#host, kind, indices });
  }
}
