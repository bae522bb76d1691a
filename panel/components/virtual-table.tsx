// biome-ignore-all lint/a11y/useSemanticElements: a virtual grid cannot be laid out as a <table>
import "./virtual-table.css";
import type { ComponentChildren, JSX } from "preact";
import { useId, useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import * as v from "valibot";
import { usePreference } from "../hooks/use-preference.ts";
import { useSize } from "../hooks/use-size.ts";
import { clamp } from "./drag.ts";
import { indexAfterKey } from "./list-keys.ts";
import { type Column, type Sort, sortRows } from "./table-columns.ts";
import { TableHeader } from "./table-header.tsx";
import { type RowBehaviour, TableRow } from "./table-row.tsx";

/** The header is as high as a row. Keep in step with `--row-height`. */
const ROW_HEIGHT = 21;
const SPARE_ROWS = 8;

const StoredSort = v.nullable(v.object({ column: v.string(), descending: v.boolean() }));
const StoredWidths = v.record(v.string(), v.pipe(v.number(), v.finite(), v.minValue(1)));

type RowKey = string | number;

export interface VirtualTableProps<Row> extends RowBehaviour<Row> {
  /** Names its remembered widths and sort order. */
  id: string;
  label: string;
  /** Sorted again whenever this array or `columns` is a new one. */
  rows: readonly Row[];
  columns: readonly Column<Row>[];
  /** Regroups the rows once they are sorted. They are sorted again whenever it is a new function. */
  arrange?(sorted: readonly Row[]): readonly Row[];
  rowKey(row: Row): RowKey;
  selected?: RowKey | null;
  defaultSort?: Sort;
  /** Stays at the end as rows arrive, unless the user has scrolled away from it. */
  follow?: boolean;
  /** Shown under the header while there are no rows. */
  empty?: ComponentChildren;
}

/** A sortable table that renders only the rows in view. */
export function VirtualTable<Row>(props: VirtualTableProps<Row>): JSX.Element {
  const { id, label, rowKey, selected = null, onSelect, onActivate, onHover, follow } = props;
  const sort = usePreference(`${id}.sort`, StoredSort, props.defaultSort ?? null);
  const widths = usePreference(`${id}.widths`, StoredWidths, {});
  const scroller = useRef<HTMLDivElement>(null);
  const isAtEnd = useRef(true);
  const { width, height } = useSize(scroller);
  const [topRow, setTopRow] = useState(0);
  const rowId = useId();

  const rows = useMemo(() => {
    const sorted = sortRows(props.rows, props.columns, sort.value);
    return props.arrange?.(sorted) ?? sorted;
  }, [props.rows, props.columns, props.arrange, sort.value]);
  const selectedIndex = useMemo(
    () => (selected === null ? -1 : rows.findIndex((row) => rowKey(row) === selected)),
    [rows, selected],
  );
  const columns = useMemo(
    () => props.columns.filter(({ hideBelow = 0 }) => width === 0 || width >= hideBelow),
    [props.columns, width],
  );
  const pageRows = Math.max(1, Math.floor(height / ROW_HEIGHT) - 1);
  const first = Math.max(0, Math.min(topRow, rows.length - pageRows) - SPARE_ROWS);
  const shown = rows.slice(first, first + pageRows + 2 * SPARE_ROWS);

  const onScroll = (): void => {
    const element = scroller.current;
    if (!element) return;
    isAtEnd.current = element.scrollHeight - element.scrollTop - element.clientHeight < ROW_HEIGHT;
    setTopRow(Math.floor(element.scrollTop / ROW_HEIGHT));
  };
  useLayoutEffect(() => {
    if (!follow || !isAtEnd.current || !scroller.current) return;
    scroller.current.scrollTop = scroller.current.scrollHeight;
    onScroll();
  }, [follow, rows, height]);
  useLayoutEffect(() => {
    const element = scroller.current;
    if (!element || selectedIndex < 0) return;
    const top = selectedIndex * ROW_HEIGHT;
    element.scrollTop = clamp(element.scrollTop, top + 2 * ROW_HEIGHT - element.clientHeight, top);
    onScroll();
  }, [selected, selectedIndex < 0, sort.value, height]);

  const onKeyDown = (event: KeyboardEvent): void => {
    if (event.target !== event.currentTarget) return;
    const current = rows[selectedIndex];
    if (event.key === "Enter" && current !== undefined) onActivate?.(current);
    const next = rows[indexAfterKey(event.key, selectedIndex, rows.length, pageRows) ?? -1];
    if (next === undefined || !onSelect) return;
    event.preventDefault();
    onSelect(next);
  };

  const template = columns.map((column) => `minmax(0, ${widths.value[column.title] ?? column.width}fr)`);
  const isSelectedShown = selectedIndex >= first && selectedIndex < first + shown.length;
  return (
    <div class="table fill">
      <div
        ref={scroller}
        class={rows.length === 0 && props.empty ? "table-grid table-grid-empty" : "table-grid"}
        role="grid"
        tabIndex={0}
        aria-label={label}
        aria-rowcount={rows.length + 1}
        aria-activedescendant={isSelectedShown ? `${rowId}-${selectedIndex}` : undefined}
        style={{ "--columns": template.join(" ") }}
        onScroll={onScroll}
        onKeyDown={onKeyDown}
        onMouseLeave={() => onHover?.(null)}
      >
        <TableHeader columns={columns} widths={widths} sort={sort} tableWidth={width} />
        <div
          role="presentation"
          style={{ height: `${rows.length * ROW_HEIGHT}px`, paddingTop: `${first * ROW_HEIGHT}px` }}
        >
          {shown.map((row, offset) => (
            <TableRow
              key={rowKey(row)}
              id={`${rowId}-${first + offset}`}
              row={row}
              index={first + offset}
              isSelected={first + offset === selectedIndex}
              columns={columns}
              behaviour={props}
            />
          ))}
        </div>
      </div>
      {rows.length === 0 && props.empty}
    </div>
  );
}
