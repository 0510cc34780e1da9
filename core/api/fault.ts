import { membersOf } from "../json/members.ts";
import { valueAt } from "../json/value-at.ts";
import type { WireRequest } from "../language/wire.ts";
import { type Cause, chainOf, errorIn, hasFailedItems } from "./cluster-error.ts";

/** A place in a wire body, from 1. The column counts bytes. */
export interface Place {
  line: number;
  column: number;
}

/** Why a reply counts as a failure. */
export interface Fault {
  /** The cluster's most exact reason, where it gave one. */
  reason?: string;
  /** As the cluster gave it. */
  place?: Place;
  /** The number, from 0, of the first bulk item that failed in a reply that is otherwise good. */
  item?: number;
}

/** What is wrong with a reply, if anything. `head` is the start of its body, or all of it. */
export function faultIn(request: WireRequest, status: number, head: string): Fault | undefined {
  if (status === 404 && request.method === "HEAD") return undefined;
  if (status >= 300) return faultOfError(head);
  if (!hasFailedItems(request.path, head)) return undefined;
  const items = valueAt(head, "items") ?? "";
  for (const item of membersOf(items, 0)) {
    const [action] = membersOf(items, item.from);
    const text = action && items.slice(action.from, action.to);
    if (text && valueAt(text, "error")) return { ...faultOfError(text), item: Number(item.key) };
  }
  return {};
}

function faultOfError(text: string): Fault {
  const error = errorIn(text);
  if (typeof error !== "object") return {};
  // The innermost cause is the most exact.
  const faults = [...(error.root_cause?.slice(0, 1) ?? []), ...chainOf(error)].map(faultOfCause);
  return faults.findLast(({ place }) => place) ?? faults.at(-1) ?? {};
}

function faultOfCause({ reason: given, line, col }: Cause): Fault {
  const text = given ?? "";
  const reason = text.replace(/^\[-?\d+:-?\d+\]\s*|\s+at \[Source.*/gs, "");
  if (line && col) return { reason, place: { line, column: col } };
  const prefix = /^\[(\d+):(\d+)\]/.exec(text);
  if (prefix) return { reason, place: { line: Number(prefix[1]), column: Number(prefix[2]) } };
  // The JSON reader's own errors give the place after the token.
  const suffix = /; line: (\d+), column: (\d+)\]$/.exec(text);
  if (suffix) return { reason, place: { line: Number(suffix[1]), column: Number(suffix[2]) - 1 } };
  return { reason };
}
