import "./shims.css";
import { useComputed } from "@preact/signals";
import type { JSX } from "preact";
import * as v from "valibot";
import type { AuditSubject } from "../../core/audit/subject.ts";
import { formatCount, plural } from "../../core/findings/wording.ts";
import { describeCap, limitsShimSearch } from "../app/caps.ts";
import { Button } from "../components/button.tsx";
import { DetailPane } from "../components/detail-pane.tsx";
import { EmptyState } from "../components/empty-state.tsx";
import { filterMatcher } from "../components/filter.ts";
import { Split } from "../components/split.tsx";
import { StatusBar } from "../components/toolbar.tsx";
import { VirtualTable } from "../components/virtual-table.tsx";
import { usePreference } from "../hooks/use-preference.ts";
import { usePage, useStore, useSubject } from "../store/use-store.ts";
import { AuditPane } from "./audit/audit-pane.tsx";
import { isConfirmed, SHIM_COLUMNS } from "./shim-columns.tsx";
import { ShimDetails } from "./shim-details.tsx";
import { type ShimRow, searchText, shimRows } from "./shim-rows.ts";
import { ShimsToolbar } from "./shims-toolbar.tsx";

interface Selection {
  shim?: number;
  /** Set while the audit is shown in place of the details. */
  audit?: { subject: AuditSubject | null };
}

/** A shim without a name is known only by its `set`, from which no new map can be made. */
function auditSubject({ name, shim }: ShimRow): AuditSubject | null {
  const canBeMade = shim.replaces !== undefined || shim.name !== "";
  return canBeMade && shim.definition !== undefined ? { label: name, handle: shim.definition } : null;
}

function NoRows({ isFiltered, onShowAll }: { isFiltered: boolean; onShowAll(): void }): JSX.Element {
  if (isFiltered) {
    return (
      <EmptyState
        title="No shim matches the filter"
        actions={<Button onClick={onShowAll}>Clear filter</Button>}
      />
    );
  }
  return (
    <EmptyState title="No shims found">
      Stand-ins for WeakMap appear here as the page uses them. A deep scan finds those that are private to a
      closure, and legacy mode makes the site's own polyfills install.
    </EmptyState>
  );
}

function Totals({ all, shown }: { all: readonly ShimRow[]; shown: readonly ShimRow[] }): JSX.Element {
  const total = (count: "keys" | "suspected"): number => shown.reduce((sum, row) => sum + row[count], 0);
  const searchCaps = usePage().state.value.page.capsReached.filter(limitsShimSearch).map(describeCap);
  return (
    <StatusBar>
      <span>
        {shown.length < all.length && `${formatCount(shown.length)} / `}
        {plural(all.length, "shim")}
      </span>
      <span>{plural(total("keys"), "key")}</span>
      <span>{formatCount(total("suspected"))} suspected</span>
      {searchCaps.map(({ limit, effect }) => (
        <span key={limit} title={effect}>
          Searched only {limit}
        </span>
      ))}
    </StatusBar>
  );
}

export function ShimsView(): JSX.Element {
  const store = useStore();
  const page = usePage();
  const filter = usePreference("shims.filter", v.string(), "");
  const selection = page.viewState<Selection>("shims.selection", {});
  const all = useComputed(() =>
    shimRows(
      page,
      store.findings.value.filter((each) => each.page === page).map(({ finding }) => finding),
    ),
  );
  const shown = useComputed(() => {
    const matches = filterMatcher(filter.value);
    return all.value.filter((row) => matches(searchText(row)));
  });
  const select = (next: Selection): void => {
    selection.value = next;
  };
  const clearFilter = (): void => {
    filter.value = "";
  };
  useSubject(({ shim }) => {
    if (!shown.peek().some((row) => row.shim.id === shim)) clearFilter();
    select({ shim });
  });

  const { shim, audit } = selection.value;
  const selected = all.value.find((row) => row.shim.id === shim);
  const subject = selected && page.live.value ? auditSubject(selected) : null;
  const openAudit = (): void => select({ shim, audit: { subject } });
  const details = selected && (
    <ShimDetails key={shim} row={selected} onAudit={subject && openAudit} onClose={() => select({})} />
  );
  const auditPane = audit && (
    <DetailPane label="Audit" title="Audit" onClose={() => select({ shim })}>
      <AuditPane subject={audit.subject} />
    </DetailPane>
  );
  return (
    <>
      <ShimsToolbar filter={filter} onAudit={openAudit} />
      <Split
        id="shims"
        stackedShare={0.25}
        first={
          <>
            <VirtualTable
              id="shims"
              label="Shims"
              rows={shown.value}
              columns={SHIM_COLUMNS}
              rowKey={(row) => row.shim.id}
              rowTone={(row) =>
                row.findings.length === 0 ? undefined : isConfirmed(row) ? "error" : "warning"
              }
              selected={shim}
              defaultSort={{ column: "Suspected", descending: true }}
              onSelect={(row) => select({ shim: row.shim.id })}
              onActivate={({ position }) =>
                position && store.notices.attempt(() => store.host.openSource(position))
              }
              empty={<NoRows isFiltered={all.value.length > 0} onShowAll={clearFilter} />}
            />
            <Totals all={all.value} shown={shown.value} />
          </>
        }
        second={auditPane ?? details}
      />
    </>
  );
}
