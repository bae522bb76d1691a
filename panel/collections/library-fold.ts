import type { SiteRow } from "./site-rows.ts";

/** The row that heads the libraries' sites, and folds them away. */
export interface LibrariesRow {
  sites: readonly SiteRow[];
  isFolded: boolean;
  toggle(): void;
}

export type TableRow = SiteRow | LibrariesRow;

export function isSiteRow(row: TableRow): row is SiteRow {
  return "site" in row;
}

/** The user's own sites first, those without a position last, and otherwise in the order given. A site with a finding is never folded away. */
export function ownCodeFirst(rows: readonly SiteRow[], isFolded: boolean, toggle: () => void): TableRow[] {
  // Code with no position is the Console's or a test tool's more often than the user's.
  const own = rows.filter(({ library }) => !library).sort((a, b) => +!a.position - +!b.position);
  const sites = rows.filter(({ library }) => library);
  if (sites.length === 0) return own;
  return [...own, { sites, isFolded, toggle }, ...sites.filter(({ finding }) => !isFolded || finding)];
}
