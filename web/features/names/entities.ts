import { type EntitySwitch, GAPS, GAPS_HEADER, type Gap } from "../../../core/assist/names/entities.ts";
import { callWorkerOnce } from "../../api/worker.ts";
import { credentials } from "../../state/credentials.ts";
import { withSignIn } from "../../state/worker.ts";

/** Well past the Worker's own limit, so that it ends only a call that the network has lost. */
const PATIENCE_MS = 60_000;

export interface EntityQuery {
  /** The host's id. */
  host: string;
  kind: EntitySwitch;
  /** The comma list whose fields are wanted. */
  indices?: string;
}

export interface EntityReply {
  /** Unparsed, since that can take long. */
  body: ArrayBuffer;
  /** By the name of the part. */
  gaps: Map<string, Gap>;
}

/** Asks for one kind at a time, so that a slow kind holds up no other. */
export async function fetchEntities({ host, kind, indices }: EntityQuery): Promise<EntityReply> {
  const query = new URLSearchParams({ [kind]: "true", ...(indices && { fieldsIndices: indices }), host });
  const response = await withSignIn(() => {
    // Read for each attempt, so that a call which waited for a sign-in does not use forgotten credentials.
    const authorization = credentials.peek().get(host);
    return callWorkerOnce(`/api/console/autocomplete_entities?${query}`, {
      headers: authorization ? { authorization } : {},
      signal: AbortSignal.timeout(PATIENCE_MS),
    });
  });
  const gaps = new Map<string, Gap>();
  for (const listed of response.headers.get(GAPS_HEADER)?.split(",") ?? []) {
    const [part = "", reason] = listed.split("=");
    gaps.set(part, GAPS.find((gap) => gap === reason) ?? "failed");
  }
  return { body: await response.arrayBuffer(), gaps };
}
