// biome-ignore-all lint/a11y/useSemanticElements: a virtual grid cannot be laid out as a <table>
// biome-ignore-all lint/a11y/useFocusableInteractive: the container has the focus, and names its active row
// biome-ignore-all lint/a11y/useKeyWithClickEvents: the container handles the keys
import { Component, type JSX } from "preact";
import type { Column } from "./table-columns.ts";

export interface RowBehaviour<Row> {
  onSelect?(row: Row): void;
  /** Enter or a double click. */
  onActivate?(row: Row): void;
  onHover?(row: Row | null): void;
  rowTone?(row: Row): "warning" | "error" | "subtle" | undefined;
}

interface TableRowProps<Row> {
  id: string;
  row: Row;
  index: number;
  isSelected: boolean;
  columns: readonly Column<Row>[];
  behaviour: RowBehaviour<Row>;
}

export class TableRow<Row> extends Component<TableRowProps<Row>> {
  /** Scrolling then renders only the rows that come into view. A signal that a cell has read renews the state. */
  override shouldComponentUpdate(next: TableRowProps<Row>, state: object): boolean {
    if (state !== this.state) return true;
    return Object.entries(next).some(([name, value]) => value !== this.props[name as keyof typeof next]);
  }

  render({ id, row, index, isSelected, columns, behaviour }: TableRowProps<Row>): JSX.Element {
    const { onSelect, onActivate, onHover, rowTone } = behaviour;
    return (
      <div
        id={id}
        class={index % 2 === 1 ? "table-row striped" : "table-row"}
        role="row"
        data-tone={rowTone?.(row)}
        aria-rowindex={index + 2}
        aria-selected={onSelect ? isSelected : undefined}
        onClick={() => onSelect?.(row)}
        onDblClick={() => onActivate?.(row)}
        onMouseEnter={() => onHover?.(row)}
      >
        {columns.map((column) => (
          <div key={column.title} role="gridcell" class={column.numeric ? "numeric" : undefined}>
            {column.cell(row)}
          </div>
        ))}
      </div>
    );
  }
}
