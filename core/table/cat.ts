/** `_cat` pads every column to one width, so its columns lie between the positions that are blank on every line. */

import type { Range } from "../language/source.ts";
import { parseQuery } from "../text/url.ts";
import { type ResponseText, type Table, textCell, unnamedColumn } from "./table.ts";

const NO_HEADER = "Add ?v to the request for the names and exact edges of the columns.";

export function readCatTable({ text, request }: ResponseText): Table | undefined {
  const lines = text.replace(/\r?\n$/, "").split(/\r?\n/);
  const query = parseQuery(request?.path);
  const hasHeader = request ? query.has("v") && query.get("v") !== "false" : startsWithNames(lines);
  const header = hasHeader ? lines[0] : undefined;
  const rows = hasHeader ? lines.slice(1) : lines;
  const spans = joinSpans(findFilledSpans(lines), header, rows);
  if (spans.length === 0) return undefined;

  const asked = query.get("h")?.split(",") ?? [];
  const isNamedByRequest = asked.length === spans.length && !asked.join().includes("*");
  const requested = isNamedByRequest ? asked : [];
  const columns = spans.map((span, index) => ({
    name: header === undefined ? (requested[index] ?? unnamedColumn(index)) : cut(header, span),
    cells: rows.map((row) => textCell(cut(row, span))),
  }));
  return { columns, rowCount: rows.length, note: hasHeader || isNamedByRequest ? undefined : NO_HEADER };
}

function cut(line: string, { from, to }: Range): string {
  return line.slice(from, to).trim();
}

function startsWithNames([first = ""]: string[]): boolean {
  return first
    .trim()
    .split(/ +/)
    .every((word) => /^[a-z][a-z_.]*(?:_\d+m)?$/i.test(word));
}

function findFilledSpans(lines: string[]): Range[] {
  const filled = new Uint8Array(lines.reduce((width, line) => Math.max(width, line.length), 0) + 1);
  for (const line of lines) {
    for (let position = 0; position < line.length; position++) {
      if (line[position] !== " ") filled[position] = 1;
    }
  }
  const spans: Range[] = [];
  for (let from = filled.indexOf(1); from >= 0; ) {
    const to = filled.indexOf(0, from);
    spans.push({ from, to });
    from = filled.indexOf(1, to);
  }
  return spans;
}

/** Rejoins the values whose own spaces happen to line up on every row. */
function joinSpans(spans: Range[], header: string | undefined, rows: string[]): Range[] {
  const columns: Range[] = [];
  for (const span of spans) {
    const last = columns.at(-1);
    if (last && continues(last, span, header, rows)) last.to = span.to;
    else columns.push({ ...span });
  }
  return columns;
}

function continues(last: Range, span: Range, header: string | undefined, rows: string[]): boolean {
  if (header === undefined) return rows.some((row) => /^\[[^\]]*$/.test(cut(row, last)));
  return cut(header, span) === "" || cut(header, last) === "";
}
