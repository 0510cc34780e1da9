import { EditorState } from "@codemirror/state";
import { drawSelection, EditorView, highlightSpecialChars } from "@codemirror/view";
import { FileWarning, History, Play, SearchX } from "lucide-preact";
import type { VNode } from "preact";
import { useContext, useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import { SANDBOX_ID } from "../../../core/deployment/config.ts";
import { formatDuration } from "../../../core/text/wording.ts";
import type { EditorHandle } from "../../editor/environment.ts";
import { consoleLanguage } from "../../editor/language.ts";
import { theme } from "../../editor/theme.ts";
import type { Sending } from "../../run/sending.ts";
import { Button } from "../../ui/button.tsx";
import { Dialog } from "../../ui/dialog.tsx";
import { useListbox } from "../../ui/listbox.ts";
import { EmptyState } from "../../ui/messages.tsx";
import { NotifyContext } from "../../ui/notices.ts";
import { formatDateTime, MODIFIER_KEY } from "../../ui/platform.ts";
import type { Hosts } from "../hosts/hosts.ts";
import type { Settings } from "../settings/settings.ts";
import type { Tabs } from "../tabs/tabs.ts";
import { ENTRIES_KEPT, type HistoryRow, type RequestHistory } from "./history.ts";
import { insertRequest } from "./insert.ts";
import "./history-dialog.css";

interface Props {
  history: RequestHistory;
  settings: Settings;
  hosts: Hosts;
  tabs: Tabs;
  editor: EditorHandle;
  sending: Sending;
  onClose: () => void;
}

/** Lists the requests sent from this browser, to search, look at and use again. It opens once they are read. */
export function HistoryDialog(props: Props): VNode | null {
  const [isLoaded, setLoaded] = useState(false);
  useLayoutEffect(() => void props.history.load().then(() => setLoaded(true)), []);
  return isLoaded ? <LoadedDialog {...props} /> : null;
}

function LoadedDialog(props: Props): VNode {
  const { history, settings, hosts, tabs, editor, sending, onClose } = props;
  const notify = useContext(NotifyContext);
  const [query, setQuery] = useState("");
  const [chosenId, setChosenId] = useState<string>();
  const all = history.rows.value;
  const rows = useMemo(() => filterRows(all, query, hosts), [all, query]);
  // The nodes are reused, so that moving through the list does not format 500 dates.
  const facts = useMemo(
    () => rows.map((row) => <EntryFacts key={row.id} hosts={hosts} entry={row} />),
    [rows],
  );
  const chosen = rows.find(({ id }) => id === chosenId) ?? rows[0];
  const field = useRef<HTMLInputElement>(null);
  const listbox = useListbox(
    rows,
    chosen ? rows.indexOf(chosen) : 0,
    (index) => setChosenId(rows[index]?.id),
    (event) => insert(event.ctrlKey || event.metaKey),
  );

  // Pin the choice by its id, so that a request recorded meanwhile does not replace the one about to be run.
  useLayoutEffect(() => setChosenId(chosen?.id), [chosen?.id, chosenId]);

  function insert(run: boolean): void {
    const view = editor.view.peek();
    if (!view || chosen?.text === undefined) return;
    // The editor cannot take the focus while the dialog is open.
    field.current?.closest("dialog")?.close();
    onClose();
    if (insertRequest(view, chosen.text)) {
      if (run) sending.send(view);
      return;
    }
    // The request is not run, because its variables may have other values in another tab.
    tabs.open({ text: chosen.text });
    const message =
      "The request would have merged with unfinished text at the cursor. It is in a new tab, not yet sent.";
    notify({ kind: "info", message });
  }

  return (
    <Dialog title="History" wide onClose={onClose}>
      <input
        ref={field}
        {...listbox.field}
        class="dialog-search"
        aria-label="Search history"
        placeholder="Search by text, host or status"
        onInput={(event) => {
          setQuery(event.currentTarget.value);
          setChosenId(undefined);
        }}
      />
      <div class="history-panes">
        {chosen ? (
          <>
            <div {...listbox.list} role="listbox" class="history-list" aria-label="Sent requests">
              {rows.map((row, index) => (
                // biome-ignore lint/a11y/noStaticElementInteractions lint/a11y/useKeyWithClickEvents: the list has the focus and the keys.
                <div
                  key={row.id}
                  {...listbox.option(index)}
                  class="history-row list-row"
                  onClick={() => setChosenId(row.id)}
                  onDblClick={() => insert(false)}
                >
                  <code class="truncate">{row.title}</code> {facts[index]}
                </div>
              ))}
            </div>
            {chosen.text === undefined ? (
              <EmptyState icon={FileWarning} title="Too large to keep">
                Only its first line was recorded, so it cannot be inserted. Send it again from its tab or
                file.
              </EmptyState>
            ) : (
              <Preview text={chosen.text} />
            )}
          </>
        ) : (
          <NoEntries isSearch={all.length > 0} isRecording={settings.recordHistory.value} />
        )}
      </div>
      <p class="history-status">
        <span role="status">
          {chosen && `${rows.length} of ${all.length} shown. ${describeHostChange(chosen, hosts)}`}
        </span>
        <span class="history-keys">Enter inserts, {MODIFIER_KEY}+Enter also runs.</span>
      </p>
      <div class="history-controls history-footer">
        <RecordingControls {...props} onCleared={() => field.current?.focus()} />
        <div class="history-controls">
          <Button icon={Play} disabled={chosen?.text === undefined} onClick={() => insert(true)}>
            Insert and run
          </Button>
          <Button variant="primary" disabled={chosen?.text === undefined} onClick={() => insert(false)}>
            Insert
          </Button>
        </div>
      </div>
    </Dialog>
  );
}

const clock = new Intl.DateTimeFormat(undefined, { timeStyle: "medium" });

const TONES = ["neutral", "success", "warning", "danger"];

/** Earlier releases stored no tone, so their entries get one from the status. */
function readTone({ tone, status }: HistoryRow): string {
  if (tone && TONES.includes(tone)) return tone;
  if (status === undefined || status >= 400) return "danger";
  return status >= 300 ? "warning" : "success";
}

/** An entry's status, duration, time and host. Today's entries go without their date. */
function EntryFacts({ hosts, entry }: { hosts: Hosts; entry: HistoryRow }): VNode {
  const { status, label, milliseconds, time, host = "" } = entry;
  const date = new Date(time);
  const isToday = date.toDateString() === new Date().toDateString();
  return (
    <span class="history-facts truncate">
      <span class={`status-badge status-badge-${readTone(entry)}`}>{label ?? status ?? "No status"}</span>{" "}
      {milliseconds > 0 && <span>{formatDuration(milliseconds)}</span>}{" "}
      <time dateTime={date.toISOString()}>{isToday ? clock.format(date) : formatDateTime(date)}</time>{" "}
      <span class="truncate" title={hosts.find(host)?.url ?? host}>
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
function Preview({ text }: { text: string }): VNode {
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

function describeHostChange({ host, tone }: HistoryRow, hosts: Hosts): string {
  const current = hosts.currentId.value;
  if (!current || !host || (hosts.find(host)?.id ?? host) === current) return "";
  // Earlier releases stored no tone, and stored the sandbox by its address, which changes at each start.
  const mayBeSandbox = current === SANDBOX_ID && !tone && host.startsWith("http://127.0.0.1:");
  const where = mayBeSandbox
    ? `${hosts.findLabel(host)}, perhaps an earlier start of the sandbox`
    : "another host";
  return `This one went to ${where}, and would now run on ${hosts.findLabel(current)}.`;
}

function NoEntries({ isSearch, isRecording }: { isSearch: boolean; isRecording: boolean }): VNode {
  if (isSearch) {
    return (
      <EmptyState icon={SearchX} title="No request matches">
        Try fewer words.
      </EmptyState>
    );
  }
  return (
    <EmptyState icon={History} title="No requests yet">
      {isRecording
        ? `Send a request. The latest ${ENTRIES_KEPT} are kept here, in this browser.`
        : "Recording is off. Switch it on below to keep the requests you send."}
    </EmptyState>
  );
}

/** Keeps the entries that have every word, in any letter case, in their text, host or status. */
function filterRows(rows: HistoryRow[], query: string, hosts: Hosts): HistoryRow[] {
  // The words become patterns, because lower-casing would copy megabytes of text on each keystroke.
  const words = (query.match(/\S{1,1000}/g) ?? []).map(
    (word) => new RegExp(word.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&"), "i"),
  );
  return rows.filter(({ text, title, host = "", status = "", label = "" }) => {
    const facts = `${host} ${hosts.findLabel(host)} ${status} ${label}`;
    return words.every((word) => word.test(text ?? title) || word.test(facts));
  });
}

/** The switch for recording, and the button that clears History after asking. */
function RecordingControls({ history, settings, onCleared }: Props & { onCleared: () => void }): VNode {
  const [isAsking, setAsking] = useState(false);

  function clear(): void {
    setAsking(false);
    void history.clear();
    onCleared();
  }

  return (
    <div class="history-controls">
      <label class="check">
        <input
          type="checkbox"
          checked={settings.recordHistory.value}
          onChange={(event) => {
            settings.recordHistory.value = event.currentTarget.checked;
          }}
        />
        Record history
      </label>
      <Button variant="quiet" disabled={history.rows.value.length === 0} onClick={() => setAsking(!isAsking)}>
        {isAsking ? "Keep" : "Clear"}
      </Button>
      {isAsking && (
        <Button variant="danger" onClick={clear}>
          Clear all {history.rows.value.length}
        </Button>
      )}
    </div>
  );
}
