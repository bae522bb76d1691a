import type { ComponentChildren } from "preact";

export interface Column<Row> {
  /** Also its id, under which its width and sort order are remembered. */
  title: string;
  /** Its share of the table's width: think of pixels in a table 700 px wide. */
  width: number;
  cell(row: Row): ComponentChildren;
  /** Makes the column sortable. */
  sortBy?(row: Row): string | number;
  /** Aligns it to the right, and sorts it largest first. */
  numeric?: boolean;
  /** Hides it while the table is narrower than this many pixels. */
  hideBelow?: number;
  tooltip?: string;
}

export interface Sort {
  column: string;
  descending: boolean;
}

const collator = new Intl.Collator("en", { numeric: true, sensitivity: "base" });

function compare(a: string | number, b: string | number): number {
  return typeof a === "number" && typeof b === "number" ? a - b : collator.compare(String(a), String(b));
}

/** Equal rows keep their order, so that they do not trade places between polls. */
export function sortRows<Row>(
  rows: readonly Row[],
  columns: readonly Column<Row>[],
  sort: Sort | null,
): readonly Row[] {
  const sortBy = columns.find(({ title }) => title === sort?.column)?.sortBy;
  if (!sort || !sortBy) return rows;
  const sign = sort.descending ? -1 : 1;
  return rows
    .map((row) => ({ row, by: sortBy(row) }))
    .sort((a, b) => sign * compare(a.by, b.by))
    .map(({ row }) => row);
}
