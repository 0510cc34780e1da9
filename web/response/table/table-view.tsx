import { Download, Table2 } from "lucide-preact";
import type { VNode } from "preact";
import { useContext, useMemo } from "preact/hooks";
import { type CsvMode, toCsv } from "../../../core/table/csv.ts";
import { readTable } from "../../../core/table/read.ts";
import { cycleSortChoice, findSorting, sortRows } from "../../../core/table/sort.ts";
import type { Column, Table } from "../../../core/table/table.ts";
import { countNoun } from "../../../core/text/wording.ts";
import { Button } from "../../ui/button.tsx";
import { EmptyState } from "../../ui/messages.tsx";
import { NotifyContext } from "../../ui/notices.ts";
import { download } from "../../ui/platform.ts";
import { type DecodedProps, DecodedView } from "../decoded-view.tsx";
import { choose, nameFile, type ViewProps } from "../viewing.ts";
import { Grid, MAX_ROWS } from "./grid.tsx";
import "./table-view.css";

export function TableView({ viewing, outcome }: ViewProps): VNode | null {
  return outcome ? <DecodedView viewing={viewing} outcome={outcome} view={ResponseTable} /> : null;
}

function ResponseTable({ viewing, outcome, decoded }: DecodedProps): VNode {
  const table = useMemo(() => readTable(decoded), [decoded]);
  if (table) return <SortableTable table={table} viewing={viewing} outcome={outcome} sortName="tableSort" />;
  return (
    <EmptyState icon={Table2} title="No rows in this response">
      <p>A table shows hits and the results of _cat, SQL and ES|QL. Choose another view to read this one.</p>
    </EmptyState>
  );
}

interface SortableTableProps extends Omit<DecodedProps, "decoded"> {
  table: Table;
  /** The choice that holds its order. */
  sortName: "tableSort" | "bucketSort";
}

export function SortableTable({ table, viewing, outcome, sortName }: SortableTableProps): VNode {
  const notify = useContext(NotifyContext);
  const choice = viewing.choices.value[sortName];
  const sorting = useMemo(() => findSorting(table, choice), [table, choice]);
  const rows = useMemo(() => sortRows(table, sorting), [table, sorting]);

  function sortBy(column: Column): void {
    const current = findSorting(table, viewing.choices.peek()[sortName]);
    choose(viewing, { [sortName]: cycleSortChoice(table, current, column) });
  }

  function exportCsv(mode: CsvMode): void {
    const { verdict } = outcome;
    const isPartial = verdict.kind !== "ok";
    const name = nameFile(viewing, outcome, "csv", isPartial);
    const { text, changedCells } = toCsv(table, rows, mode);
    download(name, new Blob([text], { type: "text/csv;charset=utf-8" }));

    const sentences = [`Exported ${countNoun(rows.length, "row")} to ${name}.`];
    if (isPartial)
      sentences.push(
        `Data may be missing: the response is not whole (${verdict.label ?? "it reports a failure"}).`,
      );
    if (table.note) sentences.push(table.note);
    if (changedCells > 0) {
      sentences.push(
        `${countNoun(changedCells, "cell")} got a leading apostrophe, so that a spreadsheet runs no formula. The exact CSV adds none.`,
      );
    }
    notify({ kind: "info", message: sentences.join(" "), stays: isPartial });
  }

  return (
    <div class="sortable-table pane-column">
      <div class="table-summary">
        <p class="field-hint">
          {countNoun(table.rowCount, "row")}, {countNoun(table.columns.length, "column")}.
          {sorting && ` Sorted by ${sorting.column.name}, ${sorting.direction}.`}
          {table.rowCount > MAX_ROWS &&
            ` The first ${countNoun(MAX_ROWS, "row")} are shown; the CSV has all.`}
        </p>
        <span class="pane-bar-end">
          <Button
            variant="quiet"
            icon={Download}
            title="For spreadsheets: a cell that would run as a formula gets a leading apostrophe"
            onClick={() => exportCsv("safe")}
          >
            Export CSV
          </Button>
          <Button
            variant="quiet"
            title="For programs: no value changes, so a spreadsheet may run a cell as a formula"
            onClick={() => exportCsv("exact")}
          >
            Export exact CSV
          </Button>
        </span>
      </div>
      <TableNote table={table} />
      <Grid table={table} rows={rows} sorting={sorting} onSort={sortBy} />
    </div>
  );
}

/** Says what the rows or buckets leave out. */
export function TableNote({ table: { note } }: { table: Table }): VNode | null {
  return note ? <p class="table-note">{note}</p> : null;
}
