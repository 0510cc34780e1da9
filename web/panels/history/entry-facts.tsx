import type { VNode } from "preact";
import { formatDateTime } from "../../components/date-time.ts";
import { formatDuration } from "../../response/measures.ts";
import type { HistoryEntry } from "../../state/history.ts";
import { hostLabel, hosts } from "../../state/hosts.ts";

const clock = new Intl.DateTimeFormat(undefined, { timeStyle: "medium" });

function toneOf(status: number | undefined): string {
  if (status === undefined || status >= 400) return "danger";
  return status >= 300 ? "warning" : "success";
}

/** An entry's status, duration, time and host. Today's entries go without their date. */
export function EntryFacts({ entry }: { entry: HistoryEntry }): VNode {
  const { status, milliseconds, time, host = "" } = entry;
  const date = new Date(time);
  const isToday = date.toDateString() === new Date().toDateString();
  const configured = hosts.value.find(({ url }) => url === host);
  return (
    <span class="history-facts">
      <span class={`status-badge status-badge-${toneOf(status)}`}>{status ?? "No answer"}</span>{" "}
      <span>{formatDuration(milliseconds)}</span>{" "}
      <time dateTime={date.toISOString()}>{isToday ? clock.format(date) : formatDateTime(date)}</time>{" "}
      <span class="history-host" title={host}>
        {configured ? hostLabel(configured) : host}
      </span>
    </span>
  );
}
