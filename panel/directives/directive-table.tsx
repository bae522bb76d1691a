import type { JSX } from "preact";
import { formatCount } from "../../core/findings/wording.ts";
import { Icon } from "../components/icon.tsx";
import type { Column } from "../components/table-columns.ts";
import { VirtualTable } from "../components/virtual-table.tsx";
import { usePage } from "../store/use-store.ts";
import type { ListedDirective } from "./listed-directives.ts";
import { StackLink } from "./stack-link.tsx";
import { formatDuration } from "./times.ts";

type Counted = "live" | "loads" | "alters" | "unloads" | "errors";

function countColumn(title: string, field: Counted, width: number, hideBelow = 0): Column<ListedDirective> {
  const sortBy = (directive: ListedDirective): number => directive[field];
  return {
    title,
    width,
    hideBelow,
    numeric: true,
    sortBy,
    cell: (directive) => formatCount(sortBy(directive)),
  };
}

const COLUMNS: Column<ListedDirective>[] = [
  {
    title: "Directive",
    width: 130,
    sortBy: ({ name }) => name,
    cell: ({ name, framework, findings, library }) => (
      <span title={`${name} (${library || framework})`}>
        {findings.length > 0 && <Icon name="warning" label="Has faults" />}
        {name || "(anonymous)"}
        {library && <span class="subtle"> {library}</span>}
      </span>
    ),
  },
  {
    title: "Framework",
    width: 105,
    hideBelow: 540,
    sortBy: ({ framework }) => framework,
    cell: ({ framework }) => framework,
  },
  { ...countColumn("Live", "live", 55), tooltip: "Bindings that have loaded and not unloaded" },
  countColumn("Loads", "loads", 60),
  countColumn("Alters", "alters", 60, 400),
  countColumn("Unloads", "unloads", 68),
  countColumn("Errors", "errors", 55, 400),
  {
    title: "Time",
    tooltip: "Time spent in its callbacks",
    width: 70,
    numeric: true,
    hideBelow: 680,
    sortBy: ({ duration }) => duration,
    cell: ({ duration }) => formatDuration(duration),
  },
  {
    title: "Defined at",
    width: 115,
    hideBelow: 460,
    cell: ({ page, stack }) => <StackLink page={page} stack={stack} inTable />,
  },
];

interface DirectiveTableProps {
  directives: readonly ListedDirective[];
  selected: string | null;
  onSelect(key: string): void;
}

export function DirectiveTable({ directives, selected, onSelect }: DirectiveTableProps): JSX.Element {
  const shown = usePage();
  return (
    <VirtualTable
      id="directives.list"
      label="Directives"
      rows={directives}
      columns={COLUMNS}
      rowKey={({ key }) => key}
      rowTone={({ findings, page }) =>
        findings.length > 0 ? "warning" : page === shown ? undefined : "subtle"
      }
      selected={selected}
      onSelect={({ key }) => onSelect(key)}
    />
  );
}
