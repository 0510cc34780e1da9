import { FileWarning, History, Play, SearchX } from "lucide-preact";
import type { VNode } from "preact";
import { useId, useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import { SANDBOX_ID } from "../../../core/deployment/config.ts";
import { ENTRIES_KEPT, type HistoryRow, historyRows } from "../../state/history.ts";
import { currentHostId, findHost, findHostLabel } from "../../state/hosts.ts";
import { recordHistory } from "../../state/settings.ts";
import { Button } from "../../ui/button.tsx";
import { Dialog } from "../../ui/dialog.tsx";
import { EmptyState } from "../../ui/empty-state.tsx";
import { MODIFIER_KEY } from "../../ui/modifier-key.ts";
import { EntryList, optionId } from "./entry-list.tsx";
import { insertRequest } from "./insert.ts";
import { Preview } from "./preview.tsx";
import { RecordingControls } from "./recording-controls.tsx";
import { matching } from "./search.ts";
import "./history-dialog.css";

const STEPS: Record<string, number> = { ArrowDown: 1, ArrowUp: -1, PageDown: 8, PageUp: -8 };
/** In the search field these two keys move the cursor instead. */
const LIST_STEPS: Record<string, number> = { ...STEPS, Home: -ENTRIES_KEPT, End: ENTRIES_KEPT };

/** The requests sent from this browser, to search, look at and use again. */
export function HistoryDialog({ onClose }: { onClose: () => void }): VNode {
  const [query, setQuery] = useState("");
  const [chosenId, setChosenId] = useState<string>();
  const all = historyRows.value;
  const rows = useMemo(() => matching(all, query), [all, query]);
  const chosen = rows.find(({ id }) => id === chosenId) ?? rows[0];
  const field = useRef<HTMLInputElement>(null);
  const listId = useId();

  // Pinned, so that a request that ends meanwhile does not take the place of the one about to be run.
  useLayoutEffect(() => setChosenId(chosen?.id), [chosen?.id, chosenId]);

  function insert(run: boolean): void {
    if (chosen?.text === undefined) return;
    // The editor cannot take the focus while the dialog is open.
    field.current?.closest("dialog")?.close();
    onClose();
    insertRequest(chosen.text, { run });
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
        aria-activedescendant={chosen && optionId(chosen)}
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
          <NoEntries isSearch={all.length > 0} />
        )}
      </div>
      <p class="history-status">
        <span role="status">{chosen && `${rows.length} of ${all.length} shown. ${hostNote(chosen)}`}</span>
        <span class="history-keys">Enter inserts, {MODIFIER_KEY}+Enter also runs.</span>
      </p>
      <div class="history-footer">
        <RecordingControls onCleared={() => field.current?.focus()} />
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

function hostNote({ host, tone }: HistoryRow): string {
  const current = currentHostId.value;
  if (!current || !host || (findHost(host)?.id ?? host) === current) return "";
  // Earlier releases stored no tone, and stored the sandbox by its address, which changes at each start.
  const mayBeSandbox = current === SANDBOX_ID && !tone && host.startsWith("http://127.0.0.1:");
  const where = mayBeSandbox
    ? `${findHostLabel(host)}, perhaps an earlier start of the sandbox`
    : "another host";
  return `This one went to ${where}, and would now run on ${findHostLabel(current)}.`;
}

function NotKept(): VNode {
  return (
    <EmptyState icon={FileWarning} title="Too large to keep">
      Only its first line was recorded, so it cannot be inserted. Send it again from its tab or file.
    </EmptyState>
  );
}

function NoEntries({ isSearch }: { isSearch: boolean }): VNode {
  if (isSearch) {
    return (
      <EmptyState icon={SearchX} title="No request matches">
        Try fewer words.
      </EmptyState>
    );
  }
  return (
    <EmptyState icon={History} title="No requests yet">
      {recordHistory.value
        ? `Send a request. The latest ${ENTRIES_KEPT} are kept here, in this browser.`
        : "Recording is off. Switch it on below to keep the requests you send."}
    </EmptyState>
  );
}
