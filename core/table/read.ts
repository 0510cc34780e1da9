import { fieldsOf, itemsOf } from "../json/members.ts";
import type { Answer } from "./answer.ts";
import { catTable } from "./cat.ts";
import { ColumnSet } from "./column-set.ts";
import { hitsTable } from "./hits.ts";
import { sqlTable, sqlTextTable } from "./sql.ts";
import type { Table } from "./table.ts";

/** The rows of a reply: hits, `_cat`, SQL or ES|QL. */
export function tableIn(answer: Answer): Table | undefined {
  if (!answer.contentType.includes("json")) return sqlTextTable(answer.text) ?? catTable(answer);
  const reply = fieldsOf(answer.text);
  return hitsTable(reply) ?? sqlTable(reply, answer.request) ?? objectsTable(answer.text);
}

/** An array of objects, as `_cat` gives with `format=json`. */
function objectsTable(text: string): Table | undefined {
  const objects = itemsOf(text);
  const set = new ColumnSet();
  for (const [row, object] of objects.entries()) set.addLeaves(row, object, 0);
  const { columns, note } = set;
  return columns.length === 0 ? undefined : { columns, rowCount: objects.length, note };
}
