import type { JSX } from "preact";
import { formatCount } from "../../core/findings/wording.ts";
import { shortPosition } from "../../core/sources/positions.ts";
import { Button } from "../components/button.tsx";
import { Icon } from "../components/icon.tsx";
import { PositionLink } from "../components/position-link.tsx";
import type { Column } from "../components/table-columns.ts";
import { usePage, useStore } from "../store/use-store.ts";
import type { ShimRow } from "./shim-rows.ts";

export function isConfirmed({ findings }: ShimRow): boolean {
  return findings.some(({ confidence }) => confidence === "confirmed");
}

function Name({ row }: { row: ShimRow }): JSX.Element {
  const confirmed = isConfirmed(row);
  return (
    <span title={row.name}>
      {row.findings.length > 0 && (
        <Icon
          name={confirmed ? "error" : "warning"}
          label={confirmed ? "Confirmed leak" : "Suspected leak"}
        />
      )}
      {row.name}
    </span>
  );
}

/** A line of its source where a stack went through it; otherwise DevTools can find its function. */
export function Definition({ row, inTable }: { row: ShimRow; inTable?: boolean }): JSX.Element {
  const { notices } = useStore();
  const live = usePage().live.value;
  const { definition } = row.shim;
  if (row.position) return <PositionLink position={row.position} inTable={inTable} />;
  if (!live || definition === undefined) return <span class="subtle">unknown</span>;
  return (
    <Button variant="link" onClick={() => notices.attempt(() => live.context.reveal(definition))}>
      Show source
    </Button>
  );
}

export function Instances({ row: { instances } }: { row: ShimRow }): JSX.Element {
  if (instances !== null) return <>{formatCount(instances)}</>;
  return <span title="Only its marks on keys are seen. A deep scan looks for its maps.">?</span>;
}

export const SHIM_COLUMNS: readonly Column<ShimRow>[] = [
  { title: "Name", width: 130, cell: (row) => <Name row={row} />, sortBy: ({ name }) => name },
  {
    title: "Design",
    width: 170,
    cell: ({ design }) => <span title={design.title}>{design.title}</span>,
    sortBy: ({ design }) => design.title,
  },
  {
    title: "How it leaks",
    width: 180,
    hideBelow: 800,
    cell: ({ design }) => <span title={design.leaks}>{design.leaks}</span>,
    sortBy: ({ design }) => design.leaks,
  },
  {
    title: "Live",
    width: 56,
    numeric: true,
    tooltip: "Instances that have not been garbage collected",
    cell: (row) => <Instances row={row} />,
    sortBy: ({ instances }) => instances ?? -1,
  },
  {
    title: "Keys",
    width: 62,
    numeric: true,
    cell: ({ keys }) => formatCount(keys),
    sortBy: ({ keys }) => keys,
  },
  {
    title: "Suspected",
    width: 104,
    numeric: true,
    tooltip: "Keys and values that a native WeakMap would have freed",
    cell: ({ suspected }) => (suspected > 0 ? formatCount(suspected) : ""),
    sortBy: ({ suspected }) => suspected,
  },
  {
    title: "Defined at",
    width: 150,
    cell: (row) => <Definition row={row} inTable />,
    sortBy: ({ position }) => (position ? shortPosition(position) : "\uffff"),
  },
];
