import { ArrowDown, ArrowUp } from "lucide-preact";
import type { VNode } from "preact";
import { useMemo, useRef, useState } from "preact/hooks";
import type { Sorting } from "../../../core/table/sort.ts";
import { type Cell, type Column, cellText, type Table } from "../../../core/table/table.ts";
import { useSize } from "../size.ts";
import { type PlacedColumn, placeColumns } from "./column-layout.ts";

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
  const placed = useMemo(() => placeColumns(table), [table]);

  const rowCount = Math.min(rows.length, MAX_ROWS);
  const rowAt = (offset: number): number => Math.max(0, Math.min(Math.floor(offset / ROW_HEIGHT), rowCount));
  const first = rowCount <= FEW_ROWS ? 0 : rowAt(scroll.top - MARGIN);
  const end = rowCount <= FEW_ROWS ? rowCount : rowAt(scroll.top + size.height + MARGIN);
  const isNear = ({ left, width }: PlacedColumn): boolean =>
    left + width > scroll.left - MARGIN && left < scroll.left + size.width + MARGIN;
  const columns = placed.length <= FEW_COLUMNS ? placed : placed.filter(isNear);
  const extent = {
    width: `${totalWidth(placed)}px`,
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
          style={{ width: `${totalWidth(columns)}px` }}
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
                  <Value key={column.position} placed={column} cell={column.column.cells[row]} />
                ))}
              </tr>
            ))}
          </tbody>
        </table>
      </div>
    </section>
  );
}

function totalWidth(columns: PlacedColumn[]): number {
  return columns.reduce((sum, { width }) => sum + width, 0);
}

function Header({
  placed,
  sorting,
  onSort,
}: { placed: PlacedColumn } & Pick<GridProps, "sorting" | "onSort">): VNode {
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

function Value({ placed, cell }: { placed: PlacedColumn; cell: Cell }): VNode {
  const whole = cellText(cell);
  const text = whole.length > MAX_CELL_CHARACTERS ? `${whole.slice(0, MAX_CELL_CHARACTERS)}…` : whole;
  return (
    <td
      aria-colindex={placed.position}
      title={text}
      data-numeric={placed.isNumeric}
      data-null={cell === "null"}
    >
      {text.replace(/\r\n?|\n/g, "↵")}
    </td>
  );
}
