import "./collections.css";
import { useComputed } from "@preact/signals";
import type { JSX } from "preact";
import { useCallback } from "preact/hooks";
import * as v from "valibot";
import type { Subject } from "../../core/findings/finding.ts";
import { formatCount, plural } from "../../core/findings/wording.ts";
import { CollectionKind } from "../../core/protocol/collections.ts";
import { shortPosition } from "../../core/sources/positions.ts";
import { ViewToolbar } from "../app/view-toolbar.tsx";
import { Button, IconButton } from "../components/button.tsx";
import { EmptyState } from "../components/empty-state.tsx";
import { filterMatcher } from "../components/filter.ts";
import { FilterInput } from "../components/filter-input.tsx";
import { Split } from "../components/split.tsx";
import { Chips, StatusBar } from "../components/toolbar.tsx";
import { VirtualTable } from "../components/virtual-table.tsx";
import { usePreference } from "../hooks/use-preference.ts";
import { usePage, useStore, useSubject } from "../store/use-store.ts";
import { isSiteRow, ownCodeFirst, type TableRow } from "./library-fold.ts";
import { MapProblems } from "./map-problems.tsx";
import { SITE_COLUMNS } from "./site-columns.tsx";
import { SiteDetails } from "./site-details.tsx";
import { formatTotal, packageOf, type SiteRow, siteRows } from "./site-rows.ts";

const LIBRARIES_KEY = "libraries";

function searchText(row: SiteRow): string {
  const { name, site, position } = row;
  return [name, site.className, site.kind, position && shortPosition(position), packageOf(row)]
    .filter(Boolean)
    .join(" ");
}

function toneOf(row: TableRow): "error" | "warning" | "subtle" | undefined {
  if (!isSiteRow(row)) return undefined;
  if (row.finding) return row.finding.confidence === "confirmed" ? "error" : "warning";
  return row.replaced ? "subtle" : undefined;
}

function Totals({ all, shown }: { all: readonly SiteRow[]; shown: readonly SiteRow[] }): JSX.Element {
  const page = usePage();
  const baseline = page.baseline.value;
  const estimated = shown.some(({ site }) => site.estimated);
  const entries = formatTotal(shown, "entries");
  return (
    <StatusBar>
      <span>
        {shown.length < all.length && `${formatCount(shown.length)} / `}
        {plural(all.length, "site")}
      </span>
      <span>{formatTotal(shown, "live")} live</span>
      <span>{entries === "1" ? "1 entry" : `${entries} entries`}</span>
      {all.some(({ loading }) => loading) && <span>Loading source maps…</span>}
      {estimated && <span>~ marks an estimate</span>}
      {baseline && (
        <span>Baseline {new Date(baseline.page.timeOrigin + baseline.page.now).toLocaleTimeString()}</span>
      )}
      {all.some(({ cleared }) => cleared) && (
        <span>
          <Button variant="link" onClick={() => page.showCleared()}>
            Show cleared
          </Button>
        </span>
      )}
    </StatusBar>
  );
}

function NoRows({ all, onShowAll }: { all: readonly SiteRow[]; onShowAll(): void }): JSX.Element {
  if (all.length === 0) {
    return (
      <EmptyState title="No collections yet">
        Maps, Sets, WeakMaps and WeakSets appear here as the page creates them. Use the page, or pick another
        context.
      </EmptyState>
    );
  }
  if (all.every(({ cleared }) => cleared)) {
    return (
      <EmptyState title="Nothing has changed since Clear">
        Use the page: each collection that changes comes back.
      </EmptyState>
    );
  }
  return (
    <EmptyState
      title="No collection matches the filter"
      actions={<Button onClick={onShowAll}>Clear filter</Button>}
    />
  );
}

export function CollectionsView(): JSX.Element {
  const store = useStore();
  const page = usePage();
  const filter = usePreference("collections.filter", v.string(), "");
  const kinds = usePreference("collections.kinds", v.array(CollectionKind), []);
  const folded = usePreference("collections.librariesFolded", v.boolean(), false);
  /** Null while the row that heads the libraries is selected. */
  const selection = page.viewState<Subject | null>("collections.selection", {});

  const all = useComputed(() =>
    siteRows(
      page,
      store.findings.value.filter((each) => each.page === page).map(({ finding }) => finding),
    ),
  );
  const shown = useComputed(() => {
    const matches = filterMatcher(filter.value);
    const isOfKind = ({ site }: SiteRow): boolean =>
      kinds.value.length === 0 || kinds.value.includes(site.kind);
    return all.value.filter((row) => !row.cleared && isOfKind(row) && matches(searchText(row)));
  });
  const toggleLibraries = (): void => {
    folded.value = !folded.value;
  };
  const arrange = useCallback(
    (rows: readonly TableRow[]) => ownCodeFirst(rows.filter(isSiteRow), folded.value, toggleLibraries),
    [folded.value],
  );
  const activate = (row: TableRow): void => {
    const position = isSiteRow(row) ? row.position : null;
    if (position) void store.notices.attempt(() => store.host.openSource(position));
    else if (!isSiteRow(row)) toggleLibraries();
  };
  const select = (subject: Subject | null): void => {
    selection.value = subject;
  };
  const clearFilter = (): void => {
    filter.value = "";
    kinds.value = [];
  };
  useSubject((subject) => {
    if (!shown.peek().some(({ site }) => site.id === subject.site)) clearFilter();
    if (all.peek().some(({ site, library, finding }) => site.id === subject.site && library && !finding)) {
      folded.value = false;
    }
    select(subject);
  });
  const markBaseline = (): void => {
    page.baseline.value = page.state.value;
  };

  const selected = all.value.find(({ site }) => site.id === selection.value?.site);
  return (
    <>
      <ViewToolbar>
        <IconButton
          icon="baseline"
          label="Mark a baseline"
          disabledReason={page.live.value ? null : "no live page is shown"}
          onClick={markBaseline}
        />
        <FilterInput label="Filter collections" text={filter} />
        <Chips label="Kinds" options={CollectionKind.options} chosen={kinds} />
      </ViewToolbar>
      <MapProblems />
      <Split
        id="collections"
        first={
          <>
            <VirtualTable<TableRow>
              id="collections"
              label="Collections by creation site"
              rows={shown.value}
              columns={SITE_COLUMNS}
              arrange={arrange}
              rowKey={(row) => (isSiteRow(row) ? row.site.id : LIBRARIES_KEY)}
              rowTone={toneOf}
              selected={selection.value ? selected?.site.id : LIBRARIES_KEY}
              defaultSort={{ column: "Entries", descending: true }}
              onSelect={(row) =>
                select(isSiteRow(row) ? { site: row.site.id, instance: row.finding?.subject.instance } : null)
              }
              onActivate={activate}
              empty={<NoRows all={all.value} onShowAll={clearFilter} />}
            />
            <Totals all={all.value} shown={shown.value} />
          </>
        }
        second={
          selected && (
            <SiteDetails
              key={selected.site.id}
              row={selected}
              wantedInstance={selection.value?.instance}
              onClose={() => select({})}
            />
          )
        }
      />
    </>
  );
}
