import type { VNode } from "preact";
import { formatDuration } from "../../response/measures.ts";
import type { HistoryEntry } from "../../state/history.ts";
import { findHost, findHostLabel } from "../../state/hosts.ts";
import { formatDateTime } from "../../ui/date-time.ts";

const clock = new Intl.DateTimeFormat(undefined, { timeStyle: "medium" });

const TONES = ["neutral", "success", "warning", "danger"];

/** An entry of an earlier release has only its status to go by. */
function readTone({ tone, status }: HistoryEntry): string {
  if (tone && TONES.includes(tone)) return tone;
  if (status === undefined || status >= 400) return "danger";
  return status >= 300 ? "warning" : "success";
}

/** An entry's status, duration, time and host. Today's entries go without their date. */
export function EntryFacts({ entry }: { entry: HistoryEntry }): VNode {
  const { status, label, milliseconds, time, host = "" } = entry;
  const date = new Date(time);
  const isToday = date.toDateString() === new Date().toDateString();
  return (
    <span class="history-facts">
      <span class={`status-badge status-badge-${readTone(entry)}`}>{label ?? status ?? "No status"}</span>{" "}
      {milliseconds > 0 && <span>{formatDuration(milliseconds)}</span>}{" "}
      <time dateTime={date.toISOString()}>{isToday ? clock.format(date) : formatDateTime(date)}</time>{" "}
      <span class="history-host" title={findHost(host)?.url ?? host}>
        {findHostLabel(host)}
      </span>
    </span>
  );
}
