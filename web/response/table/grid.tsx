import { ArrowDown, ArrowUp, Copy, Maximize2 } from "lucide-preact";
import type { VNode } from "preact";
import { useContext, useMemo, useRef, useState } from "preact/hooks";
import type { Sorting } from "../../../core/table/sort.ts";
import { type Column, cellText, type Table } from "../../../core/table/table.ts";
import { Button } from "../../ui/button.tsx";
import { Dialog } from "../../ui/dialog.tsx";
import { NotifyContext } from "../../ui/notices.ts";
import { copyText } from "../../ui/platform.ts";
import { useSize } from "../decoded-view.tsx";
import { isCut, measureColumns, type PlacedColumn, placeColumns } from "./column-layout.ts";

/** More would be taller than browsers let an element be. */
export const MAX_ROWS = 500_000;
const ROW_HEIGHT = 28;
/** Up to this many rows or columns are all drawn, so that the browser's own find and selection reach them. */
const FEW_ROWS = 100;
const FEW_COLUMNS = 40;
/** Pixels drawn beyond each edge. It exceeds the widest column, so that Tab always finds the next header. */
const MARGIN = 500;
const MAX_CELL_CHARACTERS = 2000;

interface GridProps {
  table: Table;
  rows: number[];
  sorting: Sorting | undefined;
  onSort: (column: Column) => void;
}

/** Draws only the rows and columns near the visible ones. */
export function Grid({ table, rows, sorting, onSort }: GridProps): VNode {
  const scroller = useRef<HTMLElement>(null);
  const size = useSize(scroller);
  const [scroll, setScroll] = useState({ top: 0, left: 0 });
  const [opened, setOpened] = useState<WholeValue>();
  const measured = useMemo(() => measureColumns(table), [table]);
  const placed = useMemo(() => placeColumns(measured, size.width), [measured, size.width]);

  const rowCount = Math.min(rows.length, MAX_ROWS);
  const findRow = (offset: number): number =>
    Math.max(0, Math.min(Math.floor(offset / ROW_HEIGHT), rowCount));
  const first = rowCount <= FEW_ROWS ? 0 : findRow(scroll.top - MARGIN);
  const end = rowCount <= FEW_ROWS ? rowCount : findRow(scroll.top + size.height + MARGIN);
  const isNear = ({ left, width }: PlacedColumn): boolean =>
    left + width > scroll.left - MARGIN && left < scroll.left + size.width + MARGIN;
  const columns = placed.length <= FEW_COLUMNS ? placed : placed.filter(isNear);
  const extent = {
    width: `${sumWidths(placed)}px`,
    height: `${(rowCount + 1) * ROW_HEIGHT}px`,
    paddingTop: `${first * ROW_HEIGHT}px`,
    paddingLeft: `${columns[0]?.left ?? 0}px`,
    "--row-height": `${ROW_HEIGHT}px`,
  };

  return (
    <section
      ref={scroller}
      class="table-grid"
      aria-label="Rows"
      // biome-ignore lint/a11y/noNoninteractiveTabindex: the arrow keys scroll it only while it has the focus
      tabIndex={0}
      onScroll={({ currentTarget }) =>
        setScroll({ top: currentTarget.scrollTop, left: currentTarget.scrollLeft })
      }
    >
      <div style={extent}>
        <table
          style={{ width: `${sumWidths(columns)}px` }}
          aria-rowcount={rowCount + 1}
          aria-colcount={placed.length}
        >
          <thead>
            <tr aria-rowindex={1}>
              {columns.map((column) => (
                <Header key={column.position} placed={column} sorting={sorting} onSort={onSort} />
              ))}
            </tr>
          </thead>
          <tbody>
            {rows.slice(first, end).map((row, index) => (
              <tr key={row} aria-rowindex={first + index + 2}>
                {columns.map((column) => (
                  <Value key={column.position} placed={column} row={row} onOpen={setOpened} />
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
      {opened && <ValueDialog {...opened} onClose={() => setOpened(undefined)} />}
    </section>
  );
}

function sumWidths(columns: PlacedColumn[]): number {
  return columns.reduce((sum, { width }) => sum + width, 0);
}

type HeaderProps = Pick<GridProps, "sorting" | "onSort"> & { placed: PlacedColumn };

function Header({ placed, sorting, onSort }: HeaderProps): VNode {
  const { column, position, width, isNumeric } = placed;
  const direction = sorting?.column === column ? sorting.direction : undefined;
  const Arrow = direction === "descending" ? ArrowDown : ArrowUp;
  return (
    <th
      scope="col"
      style={{ width: `${width}px` }}
      aria-colindex={position}
      aria-sort={direction}
      data-numeric={isNumeric}
    >
      <button type="button" title={`Sort by ${column.name}`} onClick={() => onSort(column)}>
        <span>{column.name || '""'}</span>
        <Arrow size={12} aria-hidden="true" />
      </button>
    </th>
  );
}

interface WholeValue {
  name: string;
  text: string;
}

interface ValueProps {
  placed: PlacedColumn;
  row: number;
  onOpen: (value: WholeValue) => void;
}

function Value({ placed, row, onOpen }: ValueProps): VNode {
  const { name, cells } = placed.column;
  const label = `Show the whole value of ${name}`;
  const whole = cellText(cells[row]);
  const text = whole.length > MAX_CELL_CHARACTERS ? `${whole.slice(0, MAX_CELL_CHARACTERS)}…` : whole;
  const hidesText = isCut(text, placed.width);
  return (
    <td
      aria-colindex={placed.position}
      title={text}
      data-numeric={placed.isNumeric}
      data-cut={hidesText}
      data-null={cells[row] === "null"}
    >
      {text.replace(/\r\n?|\n/g, "↵")}
      {hidesText && (
        <button
          type="button"
          class="table-expand"
          aria-label={label}
          aria-haspopup="dialog"
          title={label}
          onClick={() => onOpen({ name, text: whole })}
        >
          <Maximize2 size={12} aria-hidden="true" />
        </button>
      )}
    </td>
  );
}

function ValueDialog({ name, text, onClose }: WholeValue & { onClose: () => void }): VNode {
  const notify = useContext(NotifyContext);
  return (
    <Dialog title={name || "Value"} wide onClose={onClose}>
      <textarea class="table-value" aria-label="Whole value" readOnly rows={12} value={text} />
      <div class="form-actions">
        <Button icon={Copy} onClick={() => copyText(text, "Copied the value.", notify)}>
          Copy value
        </Button>
      </div>
    </Dialog>
  );
}
