import { Table2 } from "lucide-preact";
import type { VNode } from "preact";
import { useMemo } from "preact/hooks";
import type { Answer } from "../../../core/table/answer.ts";
import { tableIn } from "../../../core/table/read.ts";
import type { Reply } from "../../api/proxy.ts";
import { EmptyState } from "../../components/empty-state.tsx";
import { WholeReply } from "../whole-reply.tsx";
import { SortableTable } from "./sortable-table.tsx";

export function TableView({ reply }: { reply: Reply }): VNode {
  return <WholeReply reply={reply} view={AnswerTable} />;
}

function AnswerTable({ answer }: { answer: Answer }): VNode {
  const table = useMemo(() => tableIn(answer), [answer]);
  if (table) return <SortableTable table={table} />;
  return (
    <EmptyState icon={Table2} title="No rows in this response">
      <p>A table shows hits and the results of _cat, SQL and ES|QL. Choose another view to read this one.</p>
    </EmptyState>
  );
}
