import { faultIn } from "../api/fault.ts";
import { faultRange } from "../api/fault-range.ts";
import { gatewayFault } from "../gateway.ts";
import type { Range } from "../language/source.ts";
import type { WireContext, WireRequest } from "../language/wire.ts";

/** What a response amounts to, which its status alone does not say. */
export interface Verdict {
  /** "partial": the status is good, but the body says that a part of the work failed or is missing. */
  kind: "ok" | "partial" | "failed";
  /** A few words for a badge or History, where the status would mislead: "Cut off", "2 of 5 failed". */
  label?: string;
  /** The request may write, and the response does not show whether it did, or whether it has finished. */
  isInDoubt: boolean;
  /** The cluster's most exact reason. */
  reason?: string;
  /** The part of the request's text that the reason is about. */
  range?: Range;
  /** Why the response seems to come from something on the way to the cluster. */
  gateway?: string;
}

export interface SentRequest {
  /** As typed. */
  text: string;
  context: WireContext;
  request: WireRequest;
  mayWrite: boolean;
}

export interface JudgedResponse {
  status: number;
  contentType: string;
  location?: string | undefined;
  /** The start of the body. */
  head: string;
  complete: boolean;
}

export function judge(sent: SentRequest, response: JudgedResponse): Verdict {
  const { text, context, request, mayWrite } = sent;
  const fault = faultIn(request, response.status, response.head);
  const gateway = gatewayFault(response, mayWrite);
  return {
    kind: fault || gateway || !response.complete ? "failed" : "ok",
    label: response.complete ? undefined : "Cut off",
    isInDoubt: mayWrite && (!response.complete || gateway !== undefined),
    reason: fault && (fault.reason ?? "The response says which."),
    range: fault && faultRange(text, context, request, fault),
    gateway,
  };
}
