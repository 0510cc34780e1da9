import { type Cause, chainOf, errorIn, hasFailedItems } from "../../core/api/cluster-error.ts";
import { gatewayFault, mayWrite, WRITE_IN_DOUBT } from "../../core/gateway.ts";
import type { WireRequest } from "../../core/language/wire.ts";
import { findEndpoint } from "../../definitions/endpoints.ts";
import type { Reply } from "../cluster/client.ts";
import type { Received } from "./output.ts";

export interface Fault {
  message: string;
  /** Where in the wire body the cluster says that the fault is. */
  place?: { line: number; column: number };
}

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
  return hasFailedItems(request.path, received.opening)
    ? { message: "Some items of this bulk request failed. The response says which." }
    : undefined;
}

function clusterFault(reply: Reply, text: string | undefined): Fault {
  const error = errorIn(text ?? "");
  if (error === undefined)
    return { message: `The cluster answered ${reply.status} ${reply.statusText}`.trimEnd() };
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

function placeOf({ reason, line, col }: Cause): Fault["place"] {
  if (line && col) return { line, column: col };
  const found = /^\[(\d+):(\d+)\]/.exec(reason ?? "");
  return found ? { line: Number(found[1]), column: Number(found[2]) } : undefined;
}
