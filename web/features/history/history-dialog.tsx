import type { EditorView } from "@codemirror/view";
import { FileWarning, History, Play, SearchX } from "lucide-preact";
import type { VNode } from "preact";
import { useContext, useId, useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import { SANDBOX_ID } from "../../../core/deployment/config.ts";
import type { EditorHandle } from "../../editor/environment.ts";
import { Button } from "../../ui/button.tsx";
import { Dialog } from "../../ui/dialog.tsx";
import { EmptyState } from "../../ui/messages.tsx";
import { NotifyContext } from "../../ui/notices.ts";
import { MODIFIER_KEY } from "../../ui/platform.ts";
import type { Hosts } from "../hosts/hosts.ts";
import type { Settings } from "../settings/settings.ts";
import type { Tabs } from "../tabs/tabs.ts";
import { EntryList, Preview, toOptionId } from "./entry-list.tsx";
import { ENTRIES_KEPT, type HistoryRow, type RequestHistory } from "./history.ts";
import { insertRequest } from "./insert.ts";
import "./history-dialog.css";

const STEPS: Record<string, number> = { ArrowDown: 1, ArrowUp: -1, PageDown: 8, PageUp: -8 };
/** In the search field these two keys move the cursor instead. */
const LIST_STEPS: Record<string, number> = { ...STEPS, Home: -ENTRIES_KEPT, End: ENTRIES_KEPT };

interface HistoryDialogProps {
  history: RequestHistory;
  settings: Settings;
  hosts: Hosts;
  tabs: Tabs;
  editor: EditorHandle;
  onSend: (view: EditorView) => void;
  onClose: () => void;
}

/** Lists the requests sent from this browser, to search, look at and use again. It opens once they are read. */
export function HistoryDialog(props: HistoryDialogProps): VNode | null {
  const [isLoaded, setLoaded] = useState(false);
  useLayoutEffect(() => void props.history.load().then(() => setLoaded(true)), []);
  return isLoaded ? <LoadedDialog {...props} /> : null;
}

function LoadedDialog({
  history,
  settings,
  hosts,
  tabs,
  editor,
  onSend,
  onClose,
}: HistoryDialogProps): VNode {
  const notify = useContext(NotifyContext);
  const [query, setQuery] = useState("");
  const [chosenId, setChosenId] = useState<string>();
  const all = history.rows.value;
  const rows = useMemo(() => filterRows(all, query, hosts), [all, query]);
  const chosen = rows.find(({ id }) => id === chosenId) ?? rows[0];
  const field = useRef<HTMLInputElement>(null);
  const listId = useId();

  // Pin the choice by its id, so that a request recorded meanwhile does not replace the one about to be run.
  useLayoutEffect(() => setChosenId(chosen?.id), [chosen?.id, chosenId]);

  function insert(run: boolean): void {
    const view = editor.view.peek();
    if (!view || chosen?.text === undefined) return;
    // The editor cannot take the focus while the dialog is open.
    field.current?.closest("dialog")?.close();
    onClose();
    if (insertRequest(view, chosen.text)) {
      if (run) onSend(view);
      return;
    }
    // The request is not run, because its variables may have other values in another tab.
    tabs.open({ text: chosen.text });
    const message =
      "The request would have merged with unfinished text at the cursor. It is in a new tab, not yet sent.";
    notify({ kind: "info", message });
  }

  function onKeyDown(event: KeyboardEvent): void {
    const step = (event.target === field.current ? STEPS : LIST_STEPS)[event.key];
    if (!chosen || event.isComposing || (!step && event.key !== "Enter")) return;
    event.preventDefault();
    if (step) setChosenId(rows[Math.max(0, Math.min(rows.length - 1, rows.indexOf(chosen) + step))]?.id);
    else insert(event.ctrlKey || event.metaKey);
  }

  return (
    <Dialog title="History" wide onClose={onClose}>
      <input
        ref={field}
        class="history-search"
        role="combobox"
        aria-label="Search history"
        aria-expanded={chosen !== undefined}
        aria-controls={chosen && listId}
        aria-activedescendant={chosen && toOptionId(chosen)}
        placeholder="Search by text, host or status"
        autocomplete="off"
        spellcheck={false}
        onKeyDown={onKeyDown}
        onInput={(event) => {
          setQuery(event.currentTarget.value);
          setChosenId(undefined);
        }}
      />
      <div class="history-panes">
        {chosen ? (
          <>
            <EntryList
              hosts={hosts}
              id={listId}
              rows={rows}
              chosen={chosen}
              onChoose={({ id }) => setChosenId(id)}
              onInsert={() => insert(false)}
              onKeyDown={onKeyDown}
            />
            {chosen.text === undefined ? <NotKept /> : <Preview text={chosen.text} />}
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
      <div class="history-footer">
        <RecordingControls history={history} settings={settings} onCleared={() => field.current?.focus()} />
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

function NotKept(): VNode {
  return (
    <EmptyState icon={FileWarning} title="Too large to keep">
      Only its first line was recorded, so it cannot be inserted. Send it again from its tab or file.
    </EmptyState>
  );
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
function RecordingControls({
  history,
  settings,
  onCleared,
}: Pick<HistoryDialogProps, "history" | "settings"> & { onCleared: () => void }): VNode {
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
