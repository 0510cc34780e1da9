import { Download, Table2 } from "lucide-preact";
import type { VNode } from "preact";
import { useMemo, useState } from "preact/hooks";
import { counted } from "../../../core/counted.ts";
import { toCsv } from "../../../core/table/csv.ts";
import { readTable } from "../../../core/table/read.ts";
import { rowOrder, type Sorting } from "../../../core/table/sort.ts";
import type { Column, ResponseText, Table } from "../../../core/table/table.ts";
import type { Reply } from "../../api/proxy.ts";
import { Button } from "../../components/button.tsx";
import { download } from "../../components/download.ts";
import { EmptyState } from "../../components/empty-state.tsx";
import { WholeReply } from "../whole-reply.tsx";
import { Grid, MAX_ROWS } from "./grid.tsx";
import "./table-view.css";

export function TableView({ reply }: { reply: Reply }): VNode {
  return <WholeReply reply={reply} view={AnswerTable} />;
}

function AnswerTable({ answer }: { answer: ResponseText }): VNode {
  const table = useMemo(() => readTable(answer), [answer]);
  if (table) return <SortableTable table={table} />;
  return (
    <EmptyState icon={Table2} title="No rows in this response">
      <p>A table shows hits and the results of _cat, SQL and ES|QL. Choose another view to read this one.</p>
    </EmptyState>
  );
}

export function SortableTable({ table }: { table: Table }): VNode {
  const [chosen, setChosen] = useState<Sorting>();
  const sorting = chosen && table.columns.includes(chosen.column) ? chosen : undefined;
  const rows = useMemo(() => rowOrder(table, sorting), [table, sorting]);

  function sortBy(column: Column): void {
    if (sorting?.column !== column) setChosen({ column, direction: "ascending" });
    else setChosen(sorting.direction === "ascending" ? { column, direction: "descending" } : undefined);
  }

  function exportCsv(): void {
    download("response.csv", new Blob([toCsv(table, rows)], { type: "text/csv;charset=utf-8" }));
  }

  return (
    <div class="sortable-table">
      <div class="table-summary">
        <p>
          {counted(table.rowCount, "row")}, {counted(table.columns.length, "column")}. {table.note}
          {table.rowCount > MAX_ROWS && ` The first ${counted(MAX_ROWS, "row")} are shown; the CSV has all.`}
        </p>
        <Button variant="quiet" icon={Download} onClick={exportCsv}>
          Export CSV
        </Button>
      </div>
      <Grid table={table} rows={rows} sorting={sorting} onSort={sortBy} />
    </div>
  );
}
