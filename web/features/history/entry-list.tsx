import type { VNode } from "preact";
import { useLayoutEffect, useMemo } from "preact/hooks";
import type { HistoryRow } from "../../state/history.ts";
import { EntryFacts } from "./entry-facts.tsx";

interface EntryListProps {
  id: string;
  rows: HistoryRow[];
  chosen: HistoryRow;
  onChoose: (row: HistoryRow) => void;
  onInsert: () => void;
  onKeyDown: (event: KeyboardEvent) => void;
}

export function optionId(row: HistoryRow): string {
  return `history-${row.id}`;
}

export function EntryList({ id, rows, chosen, onChoose, onInsert, onKeyDown }: EntryListProps): VNode {
  const chosenId = optionId(chosen);
  // The same nodes again, so that moving through the list does not format 500 dates.
  const facts = useMemo(() => rows.map((row) => <EntryFacts key={row.id} entry={row} />), [rows]);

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
          id={optionId(row)}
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
