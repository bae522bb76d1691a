import "./collections.css";
import { useComputed } from "@preact/signals";
import type { JSX } from "preact";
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
import { SITE_COLUMNS } from "./site-columns.tsx";
import { SiteDetails } from "./site-details.tsx";
import { formatEstimate, type SiteRow, siteRows } from "./site-rows.ts";

function searchText({ name, site, position }: SiteRow): string {
  return [name, site.className, site.kind, position && shortPosition(position)].filter(Boolean).join(" ");
}

function Totals({ all, shown }: { all: readonly SiteRow[]; shown: readonly SiteRow[] }): JSX.Element {
  const page = usePage();
  const baseline = page.baseline.value;
  const estimated = shown.some(({ site }) => site.estimated);
  const total = (count: "live" | "entries"): string =>
    formatEstimate(
      shown.reduce((sum, { site }) => sum + site[count], 0),
      estimated,
    );
  return (
    <StatusBar>
      <span>
        {shown.length < all.length && `${formatCount(shown.length)} / `}
        {plural(all.length, "site")}
      </span>
      <span>{total("live")} live</span>
      <span>{total("entries")} entries</span>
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
  const selection = page.viewState<Subject>("collections.selection", {});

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
  const select = (subject: Subject): void => {
    selection.value = subject;
  };
  const clearFilter = (): void => {
    filter.value = "";
    kinds.value = [];
  };
  useSubject((subject) => {
    if (!shown.peek().some(({ site }) => site.id === subject.site)) clearFilter();
    select(subject);
  });
  const markBaseline = (): void => {
    page.baseline.value = page.state.value;
  };

  const selected = all.value.find(({ site }) => site.id === selection.value.site);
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
      <Split
        id="collections"
        first={
          <>
            <VirtualTable
              id="collections"
              label="Collections by creation site"
              rows={shown.value}
              columns={SITE_COLUMNS}
              rowKey={({ site }) => site.id}
              rowTone={({ finding }) => finding && (finding.confidence === "confirmed" ? "error" : "warning")}
              selected={selected?.site.id}
              defaultSort={{ column: "Entries", descending: true }}
              onSelect={({ site, finding }) => select({ site: site.id, instance: finding?.subject.instance })}
              onActivate={({ position }) =>
                position && store.notices.attempt(() => store.host.openSource(position))
              }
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
              wantedInstance={selection.value.instance}
              onClose={() => select({})}
            />
          )
        }
      />
    </>
  );
}
