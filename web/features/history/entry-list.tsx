import { EditorState } from "@codemirror/state";
import { drawSelection, EditorView, highlightSpecialChars } from "@codemirror/view";
import type { VNode } from "preact";
import { useLayoutEffect, useMemo, useRef } from "preact/hooks";
import { formatDuration } from "../../../core/text/wording.ts";
import { consoleLanguage } from "../../editor/language.ts";
import { theme } from "../../editor/theme.ts";
import { formatDateTime } from "../../ui/platform.ts";
import type { Hosts } from "../hosts/hosts.ts";
import type { HistoryEntry, HistoryRow } from "./history.ts";

interface EntryListProps {
  hosts: Hosts;
  id: string;
  rows: HistoryRow[];
  chosen: HistoryRow;
  onChoose: (row: HistoryRow) => void;
  onInsert: () => void;
  onKeyDown: (event: KeyboardEvent) => void;
}

export function toOptionId(row: HistoryRow): string {
  return `history-${row.id}`;
}

export function EntryList({ hosts, id, rows, chosen, onChoose, onInsert, onKeyDown }: EntryListProps): VNode {
  const chosenId = toOptionId(chosen);
  // The nodes are reused, so that moving through the list does not format 500 dates.
  const facts = useMemo(
    () => rows.map((row) => <EntryFacts key={row.id} hosts={hosts} entry={row} />),
    [rows],
  );

  useLayoutEffect(() => {
    document.getElementById(chosenId)?.scrollIntoView({ block: "nearest" });
  }, [chosenId, rows]);

  return (
    <div
      id={id}
      class="history-list"
      role="listbox"
      aria-label="Sent requests"
      aria-activedescendant={chosenId}
      tabIndex={0}
      onKeyDown={onKeyDown}
    >
      {rows.map((row, index) => (
        // biome-ignore lint/a11y/useFocusableInteractive lint/a11y/useKeyWithClickEvents: the list has the focus and the keys.
        <div
          key={row.id}
          id={toOptionId(row)}
          class="history-row"
          role="option"
          aria-selected={row.id === chosen.id}
          onClick={() => onChoose(row)}
          onDblClick={onInsert}
        >
          <code>{row.title}</code> {facts[index]}
        </div>
      ))}
    </div>
  );
}

const clock = new Intl.DateTimeFormat(undefined, { timeStyle: "medium" });

const TONES = ["neutral", "success", "warning", "danger"];

/** Earlier releases stored no tone, so their entries get one from the status. */
function readTone({ tone, status }: HistoryEntry): string {
  if (tone && TONES.includes(tone)) return tone;
  if (status === undefined || status >= 400) return "danger";
  return status >= 300 ? "warning" : "success";
}

/** An entry's status, duration, time and host. Today's entries go without their date. */
function EntryFacts({ hosts, entry }: { hosts: Hosts; entry: HistoryEntry }): VNode {
  const { status, label, milliseconds, time, host = "" } = entry;
  const date = new Date(time);
  const isToday = date.toDateString() === new Date().toDateString();
  return (
    <span class="history-facts">
      <span class={`status-badge status-badge-${readTone(entry)}`}>{label ?? status ?? "No status"}</span>{" "}
      {milliseconds > 0 && <span>{formatDuration(milliseconds)}</span>}{" "}
      <time dateTime={date.toISOString()}>{isToday ? clock.format(date) : formatDateTime(date)}</time>{" "}
      <span class="history-host" title={hosts.find(host)?.url ?? host}>
        {hosts.findLabel(host)}
      </span>
    </span>
  );
}

const previewExtensions = [
  consoleLanguage(),
  theme,
  drawSelection(),
  highlightSpecialChars(),
  EditorView.lineWrapping,
  EditorState.readOnly.of(true),
  EditorView.contentAttributes.of({ "aria-label": "Preview", inputmode: "none", tabindex: "0" }),
];

/** Shows a whole request, highlighted. It is an editor, because an editor draws only the lines in view. */
export function Preview({ text }: { text: string }): VNode {
  const parent = useRef<HTMLDivElement>(null);

  useLayoutEffect(() => {
    const view = new EditorView({
      doc: text,
      extensions: previewExtensions,
      parent: parent.current ?? undefined,
    });
    return () => view.destroy();
  }, [text]);

  return <div ref={parent} class="history-preview" />;
}
