// biome-ignore-all lint/a11y/useSemanticElements: a virtual grid cannot be laid out as a <table>
// biome-ignore-all lint/a11y/useFocusableInteractive: the container has the focus, and names its active row
import type { Signal } from "@preact/signals";
import type { JSX } from "preact";
import { clamp, followDrag } from "./drag.ts";
import type { Column, Sort } from "./table-columns.ts";

const NARROWEST_PX = 32;
const KEY_STEP_PX = 16;

interface TableHeaderProps<Row> {
  columns: readonly Column<Row>[];
  widths: Signal<Record<string, number>>;
  sort: Signal<Sort | null>;
  tableWidth: number;
}

export function TableHeader<Row>({ columns, widths, sort, tableWidth }: TableHeaderProps<Row>): JSX.Element {
  const shares = columns.map(({ title, width }) => widths.value[title] ?? width);
  const sharePerPixel = shares.reduce((sum, share) => sum + share, 0) / Math.max(1, tableWidth);

  /** Moves the edge after a column; its neighbour gives or takes the room. */
  const moveEdge = (index: number, pixels: number): void => {
    const [left, right] = columns.slice(index, index + 2);
    const [leftShare = 0, rightShare = 0] = shares.slice(index, index + 2);
    if (!left || !right) return;
    const least = Math.min(NARROWEST_PX * sharePerPixel, leftShare, rightShare);
    const moved = clamp(pixels * sharePerPixel, least - leftShare, rightShare - least);
    widths.value = { ...widths.value, [left.title]: leftShare + moved, [right.title]: rightShare - moved };
  };
  const onKeyDown = (index: number, event: KeyboardEvent): void => {
    if (!event.shiftKey || (event.key !== "ArrowLeft" && event.key !== "ArrowRight")) return;
    event.preventDefault();
    moveEdge(index, event.key === "ArrowLeft" ? -KEY_STEP_PX : KEY_STEP_PX);
  };
  const sortOn = ({ title, numeric = false }: Column<Row>): void => {
    const descending = sort.value?.column === title ? !sort.value.descending : numeric;
    sort.value = { column: title, descending };
  };

  return (
    <div class="table-row table-header" role="row" aria-rowindex={1}>
      {columns.map((column, index) => {
        const direction = sort.value?.descending ? "descending" : "ascending";
        return (
          <div
            key={column.title}
            role="columnheader"
            class={column.numeric ? "numeric" : undefined}
            title={column.tooltip}
            aria-sort={sort.value?.column === column.title ? direction : undefined}
          >
            {column.sortBy ? (
              <button
                type="button"
                onClick={() => sortOn(column)}
                onKeyDown={(event) => onKeyDown(index, event)}
              >
                <span class="ellipsis">{column.title}</span>
              </button>
            ) : (
              <span class="ellipsis">{column.title}</span>
            )}
            {index < columns.length - 1 && (
              <span
                class="column-edge"
                onPointerDown={(event) => followDrag(event, (dx) => moveEdge(index, dx))}
              />
            )}
          </div>
        );
      })}
    </div>
  );
}
