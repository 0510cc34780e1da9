import type { VNode } from "preact";
import type { Outcome } from "../run/results.ts";
import "./status-badge.css";

type Tone = "neutral" | "success" | "warning" | "danger";

const WITHOUT_REPLY = {
  queued: { label: "Queued", tone: "neutral" },
  sending: { label: "Sending", tone: "neutral" },
  invalid: { label: "Not sent", tone: "danger" },
  skipped: { label: "Skipped", tone: "neutral" },
  cancelled: { label: "Cancelled", tone: "warning" },
  failed: { label: "Failed", tone: "danger" },
} as const;

/** The words and the colour of an outcome, in the response pane and in History. */
export function describeOutcome(outcome: Outcome): { label: string; tone: Tone } {
  if (outcome.state === "sending" && outcome.arrival) return { label: "Receiving", tone: "neutral" };
  if (outcome.state === "failed" && outcome.isRefused) return { label: "Refused", tone: "danger" };
  if (outcome.state === "failed" && outcome.isInDoubt) return { label: "Outcome unknown", tone: "danger" };
  if (outcome.state === "cancelled" && outcome.because !== "cancelled") {
    return { label: "Outcome unknown", tone: "warning" };
  }
  if (outcome.state !== "answered") return WITHOUT_REPLY[outcome.state];
  const { reply, verdict, recorded } = outcome;
  if (!reply.complete && !recorded) return { label: "Cut off", tone: "danger" };
  const label = `${reply.status} ${verdict.label ? `· ${verdict.label}` : reply.statusText}`.trim();
  if (reply.status >= 300 && reply.status < 400) return { label, tone: "warning" };
  if (reply.status >= 400 || verdict.kind === "failed") return { label, tone: "danger" };
  const isClean = verdict.kind === "ok" && reply.complete && reply.warnings.length === 0;
  return { label, tone: isClean ? "success" : "warning" };
}

export function StatusBadge({ outcome }: { outcome: Outcome }): VNode {
  const { label, tone } = describeOutcome(outcome);
  return <span class={`status-badge status-badge-${tone}`}>{label}</span>;
}
