import type { EditorState } from "@codemirror/state";
import { EditorView } from "@codemirror/view";
import type { VNode } from "preact";
import { useId, useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import { filterOutline, type OutlineEntry, readOutline } from "../../../core/assist/outline.ts";
import type { EditorHandle } from "../../editor/environment.ts";
import { parseWholeTree } from "../../editor/language.ts";
import { Dialog } from "../../ui/dialog.tsx";
import "./outline-dialog.css";

const ROW_HEIGHT = 44;
/** Only the rows around the visible ones are drawn. */
const DRAWN_ROWS = 30;
const ROWS_ABOVE = 10;
const STEPS: Record<string, number> = { ArrowDown: 1, ArrowUp: -1, PageDown: 8, PageUp: -8 };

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
  const id = useId();
  const firstDrawn = Math.max(0, topRow - ROWS_ABOVE);

  useLayoutEffect(() => {
    const element = list.current;
    if (!element) return;
    const top = active * ROW_HEIGHT;
    element.scrollTop = Math.min(top, Math.max(element.scrollTop, top + ROW_HEIGHT - element.clientHeight));
    setTopRow(Math.floor(element.scrollTop / ROW_HEIGHT));
  }, [active, shown]);

  function jumpTo({ from }: OutlineEntry): void {
    // The editor cannot take the focus while the dialog is open.
    list.current?.closest("dialog")?.close();
    onClose();
    view?.dispatch({
      selection: { anchor: from },
      effects: EditorView.scrollIntoView(from, { y: "center" }),
    });
    view?.focus();
  }

  function onKeyDown(event: KeyboardEvent): void {
    const step = STEPS[event.key];
    const entry = shown[active];
    if (!entry || event.isComposing || (!step && event.key !== "Enter")) return;
    event.preventDefault();
    if (step) setActive(Math.max(0, Math.min(shown.length - 1, active + step)));
    else jumpTo(entry);
  }

  function row(entry: OutlineEntry, index: number): VNode {
    return (
      <button
        key={entry.from}
        type="button"
        role="option"
        id={`${id}-${index}`}
        class="outline-row"
        style={{ top: `${index * ROW_HEIGHT}px`, height: `${ROW_HEIGHT}px` }}
        tabIndex={-1}
        aria-selected={index === active}
        aria-posinset={index + 1}
        aria-setsize={shown.length}
        onClick={() => jumpTo(entry)}
      >
        <span class="outline-text">
          <code>
            <b>{entry.method}</b> {entry.url}
          </code>
          {entry.comment && <span>{entry.comment}</span>}
        </span>
        <span>Line {entry.line}</span>
      </button>
    );
  }

  return (
    <Dialog title="Outline" onClose={onClose}>
      <input
        class="outline-filter"
        role="combobox"
        aria-label="Filter requests"
        aria-expanded={shown.length > 0}
        aria-controls={id}
        aria-activedescendant={shown[active] && `${id}-${active}`}
        placeholder="Filter by method, path or comment"
        autocomplete="off"
        spellcheck={false}
        onKeyDown={onKeyDown}
        onInput={(event) => {
          setFilter(event.currentTarget.value);
          setActive(0);
        }}
      />
      <div
        ref={list}
        id={id}
        class="outline-list"
        role="listbox"
        aria-label="Outline"
        tabIndex={-1}
        onScroll={(event) => setTopRow(Math.floor(event.currentTarget.scrollTop / ROW_HEIGHT))}
      >
        <div style={{ height: `${shown.length * ROW_HEIGHT}px` }}>
          {shown.slice(firstDrawn, firstDrawn + DRAWN_ROWS).map((entry, n) => row(entry, firstDrawn + n))}
        </div>
      </div>
      <p class="outline-status" role="status">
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
