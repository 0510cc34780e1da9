import * as v from "valibot";
import { gatewayFault, mayWrite, WRITE_IN_DOUBT } from "../../core/gateway.ts";
import { isNestedTooDeep } from "../../core/json/nesting.ts";
import type { WireRequest } from "../../core/language/wire.ts";
import { findEndpoint } from "../../definitions/endpoints.ts";
import type { Reply } from "../cluster/client.ts";
import type { Received } from "./output.ts";

export interface Fault {
  message: string;
  /** Where in the wire body the cluster says that the fault is. */
  place?: { line: number; column: number };
}

interface Cause {
  type?: string | undefined;
  reason?: string | null | undefined;
  line?: number | undefined;
  col?: number | undefined;
  caused_by?: Cause | undefined;
  root_cause?: Cause[] | undefined;
}

const Cause: v.GenericSchema<Cause> = v.object({
  type: v.optional(v.string()),
  reason: v.nullish(v.string()),
  line: v.optional(v.number()),
  col: v.optional(v.number()),
  caused_by: v.optional(v.lazy(() => Cause)),
  root_cause: v.optional(v.array(v.lazy(() => Cause))),
});

const ErrorBody = v.pipe(v.string(), v.parseJson(), v.object({ error: v.union([v.string(), Cause]) }));

/** What is wrong with a reply, if anything. */
export function faultIn(request: WireRequest, reply: Reply, received: Received): Fault | undefined {
  const isWrite = mayWrite(request.method, request.path, findEndpoint);
  if (!received.isComplete) {
    return { message: `The reply was cut off before its end.${isWrite ? ` ${WRITE_IN_DOUBT}` : ""}` };
  }
  if (reply.status === 404 && request.method === "HEAD") return undefined;
  const gateway = gatewayFault(reply, isWrite);
  if (gateway) return { message: gateway };
  if (reply.status >= 300) return clusterFault(reply, received.text);
  const hasFailedItems =
    /\/_bulk\/?(\?|$)/.test(request.path) && /^[^[]*"errors"\s*:\s*true/.test(received.opening);
  return hasFailedItems
    ? { message: "Some items of this bulk request failed. The response says which." }
    : undefined;
}

function clusterFault(reply: Reply, text: string | undefined): Fault {
  const body = v.safeParse(ErrorBody, text && isNestedTooDeep(text) ? undefined : text);
  if (!body.success) return { message: `The cluster answered ${reply.status} ${reply.statusText}`.trimEnd() };
  const { error } = body.output;
  if (typeof error === "string") return { message: error };

  const causes = chainOf(error);
  // "all shards failed" says nothing without its root cause.
  const reasons = new Set([...causes, ...(error.root_cause?.slice(0, 1) ?? [])].map(({ reason }) => reason));
  const message = [error.type, ...reasons]
    .filter(Boolean)
    .join(": ")
    .replace(/\s*\n\s*/g, " ");
  // The innermost cause is the most exact.
  return { message, place: causes.map(placeOf).findLast(Boolean) };
}

function chainOf(cause: Cause): Cause[] {
  return cause.caused_by ? [cause, ...chainOf(cause.caused_by)] : [cause];
}

function placeOf({ reason, line, col }: Cause): Fault["place"] {
  if (line && col) return { line, column: col };
  const found = /^\[(\d+):(\d+)\]/.exec(reason ?? "");
  return found ? { line: Number(found[1]), column: Number(found[2]) } : undefined;
}
