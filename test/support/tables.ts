import { cellText } from "../../core/table/table.ts";
import { HEAD_BYTES } from "../../web/api/body.ts";

/** The names, then each row, as the page shows them. */
export function rowsOf({ columns, rowCount }): string[][] {
  const rows = Array.from({ length: rowCount }, (_, row) => columns.map(({ cells }) => cellText(cells[row])));
  return [columns.map(({ name }) => name), ...rows];
}

/** What the page knows of a reply before it decodes all of it. */
export function responseStart({ text, ...rest }) {
  return { ...rest, head: text.slice(0, HEAD_BYTES), bytes: new Blob([text]) };
}
