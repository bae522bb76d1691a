import type { JSX } from "preact";
import { formatCount } from "../../core/findings/wording.ts";
import { shortPosition } from "../../core/sources/positions.ts";
import { Icon } from "../components/icon.tsx";
import { PositionLink } from "../components/position-link.tsx";
import { Sparkline } from "../components/sparkline.tsx";
import type { Column } from "../components/table-columns.ts";
import { usePage } from "../store/use-store.ts";
import { entriesOverTime } from "./site-history.ts";
import { formatEstimate, kindOf, type SiteRow, watchedSince } from "./site-rows.ts";

const SPARKLINE_POINTS = 40;

export function Count({ count, estimated }: { count: number; estimated: boolean }): JSX.Element {
  return (
    <span title={estimated ? "An estimate, from a sample" : undefined}>
      {formatEstimate(count, estimated)}
    </span>
  );
}

function Name({ row: { name, finding } }: { row: SiteRow }): JSX.Element {
  const isConfirmed = finding?.confidence === "confirmed";
  return (
    <span title={name ?? "The source gives it no name"}>
      {finding && (
        <Icon
          name={isConfirmed ? "error" : "warning"}
          label={isConfirmed ? "Confirmed leak" : "Suspected leak"}
        />
      )}
      {name ?? <span class="subtle">(unnamed)</span>}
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

function CreatedAt({ row: { site, position } }: { row: SiteRow }): JSX.Element {
  if (!position) return <span class="subtle">{site.stack === null ? "unknown" : ""}</span>;
  return (
    <>
      {site.adopted && (
        <span class="subtle" title="Its creation was not seen. This line adds to it.">
          {"filled at "}
        </span>
      )}
      <PositionLink position={position} inTable />
    </>
  );
}

function formatChange({ change, site }: SiteRow): string {
  if (change === 0) return "";
  return `${change > 0 ? "+" : "−"}${formatEstimate(Math.abs(change), site.estimated)}`;
}

export const SITE_COLUMNS: readonly Column<SiteRow>[] = [
  { title: "Name", width: 170, cell: (row) => <Name row={row} />, sortBy: ({ name }) => name ?? "\uffff" },
  {
    title: "Kind",
    width: 96,
    cell: ({ site }) => (
      <span title={site.className ? `${site.className} (${site.kind})` : undefined}>{kindOf(site)}</span>
    ),
    sortBy: ({ site }) => kindOf(site),
  },
  {
    title: "Live",
    width: 68,
    numeric: true,
    tooltip: "Instances that have not been garbage collected",
    cell: ({ site }) => <Count count={site.live} estimated={site.estimated && site.live > 1} />,
    sortBy: ({ site }) => site.live,
  },
  {
    title: "Entries",
    width: 100,
    numeric: true,
    tooltip: "In all live instances",
    cell: ({ site }) => <Count count={site.entries} estimated={site.estimated} />,
    sortBy: ({ site }) => site.entries,
  },
  {
    title: "Change",
    width: 90,
    numeric: true,
    tooltip: "Entries gained since the baseline",
    cell: formatChange,
    sortBy: ({ change }) => change,
  },
  { title: "Trend", width: 80, hideBelow: 440, cell: (row) => <Trend row={row} /> },
  {
    title: "Created at",
    width: 170,
    cell: (row) => <CreatedAt row={row} />,
    sortBy: ({ position }) => (position ? shortPosition(position) : "\uffff"),
  },
];
