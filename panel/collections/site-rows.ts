import type { Finding } from "../../core/findings/finding.ts";
import { formatCount } from "../../core/findings/wording.ts";
import type { Site } from "../../core/session/collections-state.ts";
import type { PageState } from "../../core/session/page-state.ts";
import { stackAt } from "../../core/session/stack-table.ts";
import { type Position, positionOf } from "../../core/sources/positions.ts";
import type { InspectedPage } from "../store/inspected-page.ts";

export interface SiteRow {
  site: Site;
  /** Null where the source gives it none. */
  name: string | null;
  /** Where it is created; for an adopted site, where it was first seen growing. */
  position: Position | null;
  /** It is created in a dependency. */
  library: boolean;
  /** Its source is still being read, so it has no name yet and its position is as served. */
  loading: boolean;
  /** A hot update has replaced the code that created it. */
  replaced: boolean;
  /** Entries gained since the baseline. */
  change: number;
  finding: Finding | undefined;
  /** It is as it was when the user pressed Clear. */
  cleared: boolean;
}

/** "~1,200" where sampling took part. */
export function formatEstimate(count: number, estimated: boolean): string {
  return `${estimated ? "~" : ""}${formatCount(count)}`;
}

export function formatTotal(rows: readonly SiteRow[], count: "live" | "entries"): string {
  return formatEstimate(
    rows.reduce((sum, { site }) => sum + site[count], 0),
    rows.some(({ site }) => site.estimated),
  );
}

export function kindOf({ className, kind }: Site): string {
  return className ?? kind;
}

export function packageOf({ position, library }: SiteRow): string {
  return position?.package ?? (library ? "a library" : "");
}

function sitesById(state: PageState | null): Map<number, Site> | undefined {
  return state ? new Map(state.collections.sites.map((site) => [site.id, site])) : undefined;
}

/** Reads the page's signals, so it belongs in a computed. `findings` are the page's own, ranked. */
export function siteRows(page: InspectedPage, findings: readonly Finding[]): SiteRow[] {
  const baseline = sitesById(page.baseline.value);
  const cleared = sitesById(page.cleared.value);
  const findingOf = new Map(findings.toReversed().map((finding) => [finding.subject.site, finding]));
  const { collections, stacks } = page.state.value;
  return collections.sites.map((site) => {
    const resolved = page.traces.get(site.stack, site.adopted ? "add" : "create");
    const trace = resolved ?? page.traces.served(stackAt(stacks, site.stack));
    const [first] = site.history;
    const atFirstLook = first && first.at <= page.firstSeenAt ? first : undefined;
    const before = baseline ? baseline.get(site.id) : atFirstLook;
    const atClear = cleared?.get(site.id);
    return {
      site,
      name: trace.field ?? trace.name,
      position: positionOf(trace.frames[0]),
      library: trace.frames[0]?.library ?? false,
      loading: !resolved,
      replaced: trace.replaced === "site",
      change: site.entries - (before?.entries ?? 0),
      finding: findingOf.get(site.id),
      cleared: atClear !== undefined && atClear.history.at(-1) === site.history.at(-1),
    };
  });
}

/** The time that sparklines and charts begin at: the last Clear, or else the first look at the page. */
export function watchedSince(page: InspectedPage): number {
  return page.cleared.value?.page.now ?? page.firstSeenAt;
}
