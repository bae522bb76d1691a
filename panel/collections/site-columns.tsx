import type { ComponentChildren, JSX } from "preact";
import { formatCount, plural } from "../../core/findings/wording.ts";
import { shortPosition } from "../../core/sources/positions.ts";
import { Icon } from "../components/icon.tsx";
import { PositionLink } from "../components/position-link.tsx";
import { Sparkline } from "../components/sparkline.tsx";
import type { Column } from "../components/table-columns.ts";
import { usePage } from "../store/use-store.ts";
import { isSiteRow, type LibrariesRow, type TableRow } from "./library-fold.ts";
import { entriesOverTime } from "./site-history.ts";
import { formatEstimate, formatTotal, kindOf, packageOf, type SiteRow, watchedSince } from "./site-rows.ts";

const SPARKLINE_POINTS = 40;

export function Count({ count, estimated }: { count: number; estimated: boolean }): JSX.Element {
  return (
    <span title={estimated ? "An estimate, from a sample" : undefined}>
      {formatEstimate(count, estimated)}
    </span>
  );
}

function Name({ row: { name, finding, loading } }: { row: SiteRow }): JSX.Element {
  const isConfirmed = finding?.confidence === "confirmed";
  return (
    <span title={name ?? (loading ? "Reading the source" : "The source gives it no name")}>
      {finding && (
        <Icon
          name={isConfirmed ? "error" : "warning"}
          label={isConfirmed ? "Confirmed leak" : "Suspected leak"}
        />
      )}
      {name ?? <span class="subtle">{loading ? "…" : "(unnamed)"}</span>}
    </span>
  );
}

function Trend({ row: { site } }: { row: SiteRow }): JSX.Element {
  const page = usePage();
  const values = entriesOverTime(
    site.history,
    watchedSince(page),
    page.state.value.page.now,
    SPARKLINE_POINTS,
  );
  return (
    <Sparkline
      values={values}
      label={`From ${formatCount(values[0] ?? 0)} to ${formatCount(site.entries)}`}
    />
  );
}

function CreatedAt({ row: { site, position, replaced } }: { row: SiteRow }): JSX.Element {
  if (!position) return <span class="subtle">{site.stack === null ? "unknown" : ""}</span>;
  return (
    <span class="created-at">
      {replaced && <span title="A hot update has replaced the code that created it">{"replaced "}</span>}
      {site.adopted && (
        <span class="subtle" title="Its creation was not seen. This line adds to it.">
          {"filled at "}
        </span>
      )}
      <PositionLink position={position} inTable />
    </span>
  );
}

function Package({ row }: { row: SiteRow }): JSX.Element | null {
  const name = packageOf(row);
  if (row.position?.package) return <span title={name}>{name}</span>;
  return <span class="subtle">{name || (row.position && !row.loading ? "your code" : "")}</span>;
}

function formatChange(rows: readonly SiteRow[]): string {
  const change = rows.reduce((sum, row) => sum + row.change, 0);
  const estimated = rows.some(({ site }) => site.estimated);
  return change === 0 ? "" : `${change > 0 ? "+" : "−"}${formatEstimate(Math.abs(change), estimated)}`;
}

function LibrariesFold({ row: { isFolded, toggle } }: { row: LibrariesRow }): JSX.Element {
  return (
    <button
      type="button"
      class="libraries-fold"
      tabIndex={-1}
      aria-expanded={!isFolded}
      onClick={toggle}
      onDblClick={(event) => event.stopPropagation()}
    >
      <span class="twisty" />
      Libraries
    </button>
  );
}

function countPackages({ sites }: LibrariesRow): string {
  const { size } = new Set(sites.flatMap(({ position }) => position?.package ?? []));
  return size === 0 ? "" : plural(size, "package");
}

interface SiteColumn extends Column<SiteRow> {
  /** Its cell in the row that heads the libraries. */
  summary?(row: LibrariesRow): ComponentChildren;
}

const COLUMNS: readonly SiteColumn[] = [
  {
    title: "Name",
    width: 170,
    cell: (row) => <Name row={row} />,
    sortBy: ({ name }) => name ?? "\uffff",
    summary: (row) => <LibrariesFold row={row} />,
  },
  {
    title: "Kind",
    width: 96,
    cell: ({ site }) => (
      <span title={site.className ? `${site.className} (${site.kind})` : undefined}>{kindOf(site)}</span>
    ),
    sortBy: ({ site }) => kindOf(site),
    summary: ({ sites }) => plural(sites.length, "site"),
  },
  {
    title: "Live",
    width: 68,
    numeric: true,
    tooltip: "Instances that have not been garbage collected",
    cell: ({ site }) => <Count count={site.live} estimated={site.estimated && site.live > 1} />,
    sortBy: ({ site }) => site.live,
    summary: ({ sites }) => formatTotal(sites, "live"),
  },
  {
    title: "Entries",
    width: 100,
    numeric: true,
    tooltip: "In all live instances",
    cell: ({ site }) => <Count count={site.entries} estimated={site.estimated} />,
    sortBy: ({ site }) => site.entries,
    summary: ({ sites }) => formatTotal(sites, "entries"),
  },
  {
    title: "Change",
    width: 76,
    numeric: true,
    tooltip: "Entries gained since the baseline",
    cell: (row) => formatChange([row]),
    summary: ({ sites }) => formatChange(sites),
    sortBy: ({ change }) => change,
  },
  { title: "Trend", width: 80, hideBelow: 560, cell: (row) => <Trend row={row} /> },
  {
    title: "Created at",
    width: 190,
    cell: (row) => <CreatedAt row={row} />,
    sortBy: ({ position }) => (position ? shortPosition(position) : "\uffff"),
  },
  {
    title: "Package",
    width: 130,
    cell: (row) => <Package row={row} />,
    sortBy: packageOf,
    summary: countPackages,
  },
];

export const SITE_COLUMNS: readonly Column<TableRow>[] = COLUMNS.map(
  ({ cell, summary, sortBy, ...column }) => ({
    ...column,
    cell: (row) => (isSiteRow(row) ? cell(row) : summary?.(row)),
    sortBy: sortBy && ((row) => (isSiteRow(row) ? sortBy(row) : "")),
  }),
);
