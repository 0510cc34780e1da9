import type { VNode } from "preact";
import type { Outcome } from "../state/results.ts";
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

function describe(outcome: Outcome): { label: string; tone: Tone } {
  if (outcome.state === "sending" && outcome.arrival) return { label: "Receiving", tone: "neutral" };
  if (outcome.state === "failed" && outcome.isRefused) return { label: "Refused", tone: "danger" };
  if (outcome.state !== "answered") return WITHOUT_REPLY[outcome.state];
  const { status, statusText, complete, warnings } = outcome.reply;
  if (!complete && !outcome.recorded) return { label: "Cut off", tone: "danger" };
  const label = `${status} ${statusText}`.trim();
  if (status >= 400 || (status < 300 && outcome.verdict.gateway)) return { label, tone: "danger" };
  return {
    label,
    tone: status >= 300 || outcome.verdict.kind !== "ok" || warnings.length > 0 ? "warning" : "success",
  };
}

export function StatusBadge({ outcome }: { outcome: Outcome }): VNode {
  const { label, tone } = describe(outcome);
  return <span class={`status-badge status-badge-${tone}`}>{label}</span>;
}
