import type { EditorState } from "@codemirror/state";
import { EditorView } from "@codemirror/view";
import type { VNode } from "preact";
import { useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import { filterOutline, type OutlineEntry, readOutline } from "../../../core/assist/outline.ts";
import type { EditorHandle } from "../../editor/environment.ts";
import { parseWholeTree } from "../../editor/language.ts";
import { Dialog } from "../../ui/dialog.tsx";
import { useListbox } from "../../ui/listbox.ts";
import "./outline-dialog.css";

const ROW_HEIGHT = 44;
/** Only the rows around the visible ones are drawn. */
const DRAWN_ROWS = 30;
const ROWS_ABOVE = 10;

function readEntries(state: EditorState | undefined): { entries: OutlineEntry[]; current: number } {
  if (!state) return { entries: [], current: 0 };
  const entries = readOutline(state.doc.toString(), parseWholeTree(state));
  const current = entries.findLastIndex(({ from }) => from <= state.selection.main.head);
  return { entries, current: Math.max(0, current) };
}

/** The active tab's requests, to filter and jump to. */
export function OutlineDialog({ editor, onClose }: { editor: EditorHandle; onClose: () => void }): VNode {
  const view = editor.view.peek();
  const { entries, current } = useMemo(() => readEntries(view?.state), [view]);
  const [filter, setFilter] = useState("");
  const [active, setActive] = useState(current);
  const [topRow, setTopRow] = useState(current);
  const shown = useMemo(() => filterOutline(entries, filter), [entries, filter]);
  const list = useRef<HTMLDivElement>(null);
  const listbox = useListbox(shown, active, setActive, () => jumpTo(shown[active]));
  const firstDrawn = Math.max(0, topRow - ROWS_ABOVE);

  // The active row may not be drawn, so the list is scrolled to where it would be.
  useLayoutEffect(() => {
    const element = list.current;
    if (!element) return;
    const top = active * ROW_HEIGHT;
    element.scrollTop = Math.min(top, Math.max(element.scrollTop, top + ROW_HEIGHT - element.clientHeight));
    setTopRow(Math.floor(element.scrollTop / ROW_HEIGHT));
  }, [active, shown]);

  function jumpTo(entry: OutlineEntry | undefined): void {
    if (!entry) return;
    // The editor cannot take the focus while the dialog is open.
    list.current?.closest("dialog")?.close();
    onClose();
    const effects = EditorView.scrollIntoView(entry.from, { y: "center" });
    view?.dispatch({ selection: { anchor: entry.from }, effects });
    view?.focus();
  }

  function renderRow(entry: OutlineEntry, index: number): VNode {
    return (
      <button
        key={entry.from}
        type="button"
        {...listbox.option(index)}
        role="option"
        class="outline-row list-row"
        style={{ top: `${index * ROW_HEIGHT}px`, height: `${ROW_HEIGHT}px` }}
        tabIndex={-1}
        aria-posinset={index + 1}
        aria-setsize={shown.length}
        onClick={() => jumpTo(entry)}
      >
        <span class="outline-text">
          <code class="truncate">
            <b>{entry.method}</b> {entry.url}
          </code>
          {entry.comment && <span class="truncate">{entry.comment}</span>}
        </span>
        <span>Line {entry.line}</span>
      </button>
    );
  }

  return (
    <Dialog title="Outline" onClose={onClose}>
      <input
        {...listbox.field}
        class="dialog-search"
        aria-label="Filter requests"
        placeholder="Filter by method, path or comment"
        onInput={(event) => {
          setFilter(event.currentTarget.value);
          setActive(0);
        }}
      />
      <div
        {...listbox.list}
        ref={list}
        class="outline-list"
        role="listbox"
        aria-label="Outline"
        tabIndex={-1}
        onScroll={(event) => setTopRow(Math.floor(event.currentTarget.scrollTop / ROW_HEIGHT))}
      >
        <div style={{ height: `${shown.length * ROW_HEIGHT}px` }}>
          {shown
            .slice(firstDrawn, firstDrawn + DRAWN_ROWS)
            .map((entry, n) => renderRow(entry, firstDrawn + n))}
        </div>
      </div>
      <p class="dialog-note" role="status">
        {describeCount(shown.length, entries.length)}
      </p>
    </Dialog>
  );
}

function describeCount(shown: number, all: number): string {
  if (all === 0) return "This tab has no requests yet. Type one, such as GET _search.";
  if (shown === 0) return "No request matches. Try fewer words.";
  return `${shown.toLocaleString("en")} of ${all.toLocaleString("en")} shown. Up and Down choose, Enter jumps.`;
}
