import {
  type EntityPart,
  type EntitySwitch,
  GAPS,
  GAPS_HEADER,
  type Gap,
  type NameTables,
  parseNameTables,
} from "../../../core/assist/entities.ts";
import { NameIndex } from "../../../core/assist/name-index.ts";
import { callWorkerOnce, type WorkerClient } from "../../api/worker.ts";
import { askThread } from "../../ui/thread.ts";
import type { Credentials } from "../hosts/hosts.ts";

/** Well past the Worker's own limit, so that it ends only a call that the network has lost. */
const TIMEOUT_MS = 60_000;
const RETRY_MS = 60_000;
/** Parsing this much takes a few milliseconds, which is less than starting a thread. */
const SMALL_BODY_BYTES = 50_000;
/** After one of these failures, the names that were fetched earlier stay in use. */
const TEMPORARY_GAPS = new Set<Gap | undefined>(["timed_out", "failed"]);

/** Each kind is a call of its own, so that a slow kind holds up no other. */
export interface NameQuery {
  /** The host's id. */
  host: string;
  kind: EntitySwitch;
  /** The comma-separated indices whose fields are wanted. */
  indices?: string;
}

interface NameResponse {
  tables: NameTables;
  /** By the name of the part. */
  gaps: Map<string, Gap>;
}

/** The names that one call to the Worker brings. It has at most one call under way. */
export class NameList {
  /** Why the latest call brought less than was asked for. */
  gap: Gap | undefined;
  readonly parts: Map<EntityPart, NameIndex> = new Map();
  readonly #load: () => Promise<NameResponse>;
  readonly #onChange: () => void;
  #freshUntil = 0;
  #call: Promise<void> | undefined;
  #isWantedAgain = false;

  constructor(load: () => Promise<NameResponse>, onChange: () => void) {
    this.#load = load;
    this.#onChange = onChange;
  }

  get size(): number {
    return [...this.parts.values()].reduce((sum, { size }) => sum + size, 0);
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

  /** A response that was on its way when the names went stale may predate the change. */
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
    const { tables, gaps } = await this.#load();
    let hasChanged = false;
    for (const [part, table] of tables) {
      if (TEMPORARY_GAPS.has(gaps.get(part))) continue;
      const known = this.parts.get(part);
      if (known?.isMadeOf(table)) continue;
      const index = new NameIndex(table);
      this.parts.set(part, index);
      hasChanged ||= known !== undefined || index.size > 0;
    }
    if (hasChanged) this.#onChange();
    // An API or an index that does not exist has no names. That is not a failure.
    return [...gaps.values()].find((gap) => gap !== "not_found");
  }
}

export async function fetchNames(
  worker: WorkerClient,
  credentials: Credentials,
  { host, kind, indices }: NameQuery,
): Promise<NameResponse> {
  const query = new URLSearchParams({ [kind]: "true", ...(indices && { fieldsIndices: indices }), host });
  const response = await worker.withSignIn(() => {
    // Read for each attempt, so that a call which waited for a sign-in does not use forgotten credentials.
    const authorization = credentials.byHost.peek().get(host);
    return callWorkerOnce(`/api/console/autocomplete_entities?${query}`, {
      headers: authorization ? { authorization } : {},
      signal: AbortSignal.timeout(TIMEOUT_MS),
    });
  });
  const gaps = new Map<string, Gap>();
  for (const listed of response.headers.get(GAPS_HEADER)?.split(",") ?? []) {
    const [part = "", reason] = listed.split("=");
    gaps.set(part, GAPS.find((gap) => gap === reason) ?? "failed");
  }
  return { tables: await readTables(await response.arrayBuffer()), gaps };
}

/** A large body is transferred to a thread, so that parsing it does not block the page. */
async function readTables(body: ArrayBuffer): Promise<NameTables> {
  if (body.byteLength <= SMALL_BODY_BYTES) return parseNameTables(body);
  const thread = new Worker(new URL("./name-thread.ts", import.meta.url), { type: "module" });
  const tables = await askThread<NameTables>(thread, body, [body]);
  if (!tables) throw new Error("The names could not be read.");
  return tables;
}
