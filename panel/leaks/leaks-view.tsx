import "./leaks.css";
import type { JSX } from "preact";
import { useState } from "preact/hooks";
import * as v from "valibot";
import { kindTitle } from "../../core/findings/kinds.ts";
import { formatCount, plural } from "../../core/findings/wording.ts";
import { factsOf } from "../../core/report/finding-facts.ts";
import { countBounded, countConfirmed, standingTitle, verdictPhrase } from "../../core/report/phrases.ts";
import { ViewToolbar } from "../app/view-toolbar.tsx";
import { Banner } from "../components/banner.tsx";
import { Button } from "../components/button.tsx";
import { EmptyState } from "../components/empty-state.tsx";
import { filterMatcher } from "../components/filter.ts";
import { FilterInput } from "../components/filter-input.tsx";
import { Sentence } from "../components/sentence.tsx";
import { Checkbox, StatusBar } from "../components/toolbar.tsx";
import { usePreference } from "../hooks/use-preference.ts";
import type { PageFinding } from "../store/store.ts";
import { useStore } from "../store/use-store.ts";
import { FindingCard } from "./finding-card.tsx";
import { HuntTotals } from "./hunt-totals.tsx";

const CARDS_AT_ONCE = 30;

function searchText({ finding }: PageFinding): string {
  const { summary, name, kind, context, path } = finding;
  const facts = factsOf(finding).map(({ text }) => text);
  return [name, summary, kindTitle(kind), context, standingTitle(finding), path, ...facts].join(" ");
}

/** Two leaks on one minified line can share an id. */
function withKeys(findings: readonly PageFinding[]): (PageFinding & { key: string })[] {
  const repeats = new Map<string, number>();
  return findings.map((each) => {
    const id = `${each.page.key} ${each.finding.confidence} ${each.finding.id}`;
    repeats.set(id, (repeats.get(id) ?? 0) + 1);
    return { ...each, key: `${id} ${repeats.get(id)}` };
  });
}

function HuntVerdict(): JSX.Element | null {
  const page = useStore().page.value;
  const hunt = page?.hunt.value;
  if (!page || !hunt) return null;
  // What browsing has raised since is no part of the verdict.
  const judged = page.findings.value.filter(
    ({ confidence, bound, growth }) => confidence === "confirmed" || bound || growth,
  );
  return (
    <Banner>
      <strong>Hunt:</strong> {verdictPhrase(judged, hunt)}
      {hunt.notes.map((note) => (
        <div key={note}>
          <Sentence text={note} />
        </div>
      ))}
    </Banner>
  );
}

function NoFindings({ ignoredCount }: { ignoredCount: number }): JSX.Element {
  const { report, page, huntOpen } = useStore();
  const ignored = ignoredCount > 0 && <p>{plural(ignoredCount, "finding is", "findings are")} ignored.</p>;
  if (report.value) {
    return (
      <EmptyState icon="check" title="No leaks in this report">
        <p>Its collections and directive events are in the other tabs.</p>
        {ignored}
      </EmptyState>
    );
  }
  const startHunt = (): void => {
    huntOpen.value = true;
  };
  return (
    <EmptyState
      icon="check"
      title="No leaks suspected"
      actions={page.value?.live.value && <Button onClick={startHunt}>Start a hunt</Button>}
    >
      <p>
        Use the page, and suspects appear here: collections that keep growing, removed elements that are kept,
        missing unloads, and keys held by shims. To test one action, hunt it.
      </p>
      {ignored}
    </EmptyState>
  );
}

export function LeaksView(): JSX.Element {
  const store = useStore();
  const filter = usePreference("leaks.filter", v.string(), "");
  const [wantsIgnored, setWantsIgnored] = useState(false);
  const [limit, setLimit] = useState(CARDS_AT_ONCE);
  const findings = store.findings.value;
  const ignoredCount = store.allFindings.value.length - findings.length;
  const listed = wantsIgnored ? store.allFindings.value : findings;
  const matches = filterMatcher(filter.value);
  const shown = listed.filter((each) => matches(searchText(each)));
  const confirmed = countConfirmed(findings.map(({ finding }) => finding));
  const bounded = countBounded(findings.map(({ finding }) => finding));
  const hunt = store.page.value?.hunt.value;
  const clearFilter = (): void => {
    filter.value = "";
  };
  return (
    <>
      <ViewToolbar>
        <FilterInput label="Filter findings" text={filter} />
        {ignoredCount > 0 && (
          <Checkbox label="Show ignored" checked={wantsIgnored} onChange={setWantsIgnored} />
        )}
      </ViewToolbar>
      <HuntVerdict />
      <div class="scroll leaks">
        {hunt?.totals?.length ? <HuntTotals key={hunt} totals={hunt.totals} hasLeak={confirmed > 0} /> : null}
        {listed.length === 0 && <NoFindings ignoredCount={ignoredCount} />}
        {listed.length > 0 && shown.length === 0 && (
          <EmptyState
            title="No finding matches the filter"
            actions={<Button onClick={clearFilter}>Clear filter</Button>}
          />
        )}
        {withKeys(shown.slice(0, limit)).map(({ key, page, finding }, index) => (
          <FindingCard key={key} page={page} finding={finding} startsOpen={index === 0} />
        ))}
        {shown.length > limit && (
          <div class="finding">
            <Button onClick={() => setLimit(limit + CARDS_AT_ONCE)}>
              Show more ({formatCount(shown.length - limit)} left)
            </Button>
          </div>
        )}
      </div>
      <StatusBar>
        <span>{formatCount(confirmed)} confirmed</span>
        <span>{formatCount(findings.length - confirmed - bounded)} suspected</span>
        {bounded > 0 && <span>{formatCount(bounded)} bounded</span>}
        {ignoredCount > 0 && <span>{formatCount(ignoredCount)} ignored</span>}
      </StatusBar>
    </>
  );
}
