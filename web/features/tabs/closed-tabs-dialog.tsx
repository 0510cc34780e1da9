import { ArchiveRestore, Trash2, X } from "lucide-preact";
import type { VNode } from "preact";
import { useRef, useState } from "preact/hooks";
import type { EditorHandle } from "../../editor/environment.ts";
import { Button, IconButton } from "../../ui/button.tsx";
import { Dialog } from "../../ui/dialog.tsx";
import { EmptyState } from "../../ui/messages.tsx";
import { formatDateTime } from "../../ui/platform.ts";
import { CLOSED_TABS_KEPT, type Tab, type Tabs } from "./tabs.ts";
import "./closed-tabs-dialog.css";

const PREVIEW_LENGTH = 200;

interface Props {
  tabs: Tabs;
  editor: EditorHandle;
  onClose: () => void;
}

export function ClosedTabsDialog({ tabs, editor, onClose }: Props): VNode {
  const filter = useRef<HTMLInputElement>(null);
  const [query, setQuery] = useState("");
  const wanted = query.trim().toLowerCase();
  const found = tabs.closed.value.filter(
    ({ title, text }) =>
      !wanted || title.toLowerCase().includes(wanted) || text.toLowerCase().includes(wanted),
  );

  function reopen({ id }: Tab): void {
    // While the dialog is open, the editor cannot take the focus.
    filter.current?.closest("dialog")?.close();
    onClose();
    tabs.reopen(id);
    editor.focus();
  }

  function discard({ id }: Tab): void {
    filter.current?.focus();
    tabs.discard(id);
  }

  function onKeyDown(event: KeyboardEvent): void {
    if (event.key !== "Enter" || event.isComposing || !found[0]) return;
    event.preventDefault();
    reopen(found[0]);
  }

  return (
    <Dialog title="Closed tabs" onClose={onClose}>
      <input
        ref={filter}
        class="dialog-search"
        aria-label="Search closed tabs"
        placeholder="Search names and text"
        value={query}
        onInput={(event) => setQuery(event.currentTarget.value)}
        onKeyDown={onKeyDown}
      />
      {found.length > 0 ? (
        <ul class="closed-tabs">
          {found.map((tab) => (
            <Row key={tab.id} tab={tab} onReopen={() => reopen(tab)} onDiscard={() => discard(tab)} />
          ))}
        </ul>
      ) : (
        <EmptyState icon={ArchiveRestore} title={wanted ? "No closed tab matches" : "No closed tabs"}>
          <p>{wanted ? "Try other words." : `The last ${CLOSED_TABS_KEPT} tabs that you close wait here.`}</p>
        </EmptyState>
      )}
    </Dialog>
  );
}

function Row({ tab, onReopen, onDiscard }: { tab: Tab; onReopen: () => void; onDiscard: () => void }): VNode {
  const [isAsking, setAsking] = useState(false);
  return (
    <li>
      <button type="button" class="closed-tab list-row" onClick={onReopen}>
        <strong class="truncate">{tab.title}</strong>
        <span class="truncate">{formatDateTime(tab.closedAt ?? 0)}</span>
        <code class="truncate">{tab.text.trimStart().slice(0, PREVIEW_LENGTH)}</code>
      </button>
      {isAsking && (
        <Button variant="danger" onClick={onDiscard}>
          Delete for good
        </Button>
      )}
      <IconButton
        label={isAsking ? `Keep “${tab.title}”` : `Delete “${tab.title}”`}
        icon={isAsking ? X : Trash2}
        onClick={() => setAsking(!isAsking)}
      />
    </li>
  );
}
