import { batch } from "@preact/signals";
import type { JSX } from "preact";
import { useMemo } from "preact/hooks";
import * as v from "valibot";
import { formatCount, plural } from "../../core/findings/wording.ts";
import { ViewToolbar } from "../app/view-toolbar.tsx";
import { Button } from "../components/button.tsx";
import { EmptyState } from "../components/empty-state.tsx";
import { filterMatcher } from "../components/filter.ts";
import { FilterInput } from "../components/filter-input.tsx";
import { Split } from "../components/split.tsx";
import { Checkbox, Chips, StatusBar } from "../components/toolbar.tsx";
import { usePreference } from "../hooks/use-preference.ts";
import type { InspectedPage } from "../store/inspected-page.ts";
import { usePage, useSubject } from "../store/use-store.ts";
import { AdapterBanners, NoDirectives } from "./adapter-messages.tsx";
import { BindingPane } from "./details/binding-pane.tsx";
import { DirectivePane } from "./details/directive-pane.tsx";
import { directiveKeys, type Entry } from "./directive-log.ts";
import { DirectiveTable } from "./directive-table.tsx";
import { EventTable } from "./event-table.tsx";
import { type ListedDirective, listDirectives } from "./listed-directives.ts";
import { EVENT_KINDS, filterEntries, textMatcher } from "./log-filter.ts";
import { DirectiveSelection } from "./selection.ts";
import { Timeline, TimelineLegend } from "./timeline/timeline.tsx";
import { formatSpan } from "./times.ts";
import { useDirectiveLog } from "./use-directive-log.ts";

function detailsOf(
  selection: DirectiveSelection,
  pages: readonly InspectedPage[],
  directive: ListedDirective | undefined,
  entry: Entry | null,
): JSX.Element | null {
  const chosen = selection.binding.value;
  const page = pages.find(({ key }) => key === chosen?.pageKey);
  if (chosen && page) {
    const onSelect = (other: Entry): void => selection.selectEntry(other);
    const onClose = (): void => selection.selectBinding(null);
    return <BindingPane page={page} id={chosen.id} entry={entry} onSelect={onSelect} onClose={onClose} />;
  }
  if (!directive) return null;
  return (
    <DirectivePane
      directive={directive}
      onSelectBinding={(id) => selection.selectBinding({ pageKey: directive.page.key, id })}
      onClose={() => selection.selectDirective(null)}
    />
  );
}

export function DirectivesView(): JSX.Element {
  const page = usePage();
  const { log, pages, dropped } = useDirectiveLog();
  const selection = new DirectiveSelection(page);
  const text = usePreference("directives.filter", v.string(), "");
  const kinds = usePreference("directives.kinds", v.array(v.picklist(EVENT_KINDS)), []);
  const showsBuiltIn = usePreference("directives.builtIn", v.boolean(), true);
  const showsLibraries = usePreference("directives.libraries", v.boolean(), false);
  const { adapters, directives: summaries } = page.state.value.directives;

  const all = listDirectives(pages);
  const directive = all.find(({ key }) => key === selection.directive.value);
  const lane = directive?.key ?? null;
  const range = selection.range.value;
  const entry = selection.entryIn(log);

  const matchesText = useMemo(() => textMatcher(text.value), [text.value]);
  // A library's component stays in sight while it is selected or has a finding.
  const unfolded = all
    .filter(({ key, findings }) => key === lane || findings.length > 0)
    .map(({ key }) => key);
  const isShown = (key: string, builtIn: boolean, isLibrary: boolean): boolean =>
    (showsBuiltIn.value || !builtIn) && (showsLibraries.value || !isLibrary || unfolded.includes(key));
  const libraryCount = all.filter(({ library }) => library !== undefined).length;
  const found = useMemo(() => {
    const shown = new Set(
      log.lanes.filter(({ key, builtIn, isLibrary }) => isShown(key, builtIn, isLibrary)),
    );
    const entries = log.entries.filter((each) => shown.has(each.binding.lane) && matchesText(each));
    const lanes = new Set<unknown>();
    for (const { binding } of entries) lanes.add(binding.lane);
    return { entries, lanes: log.lanes.filter((each) => lanes.has(each)) };
  }, [log, matchesText, showsBuiltIn.value, showsLibraries.value, unfolded.join()]);
  const entries = useMemo(
    () => filterEntries(found.entries, { kinds: kinds.value, lane, range }),
    [found, kinds.value, lane, range],
  );
  const matchesName = filterMatcher(text.value);
  const foundKeys = new Set(found.lanes.map(({ key }) => key));
  const listed = all.filter(
    ({ key, name, builtIn, library }) =>
      isShown(key, builtIn, library !== undefined) && (foundKeys.has(key) || matchesName(name)),
  );

  const showAll = (selected: string | null = null): void =>
    batch(() => {
      text.value = "";
      kinds.value = [];
      selection.range.value = null;
      selection.selectDirective(selected);
      if (selected === null || all.find(({ key }) => key === selected)?.builtIn) showsBuiltIn.value = true;
      if (selected === null && libraryCount > 0) showsLibraries.value = true;
    });
  useSubject((subject) => showAll(directiveKeys(summaries).get(subject.directive ?? -1)));

  const noEvents =
    log.entries.length === 0 ? (
      <EmptyState title="No events">Use the page: each load, alter and unload is logged here.</EmptyState>
    ) : (
      <EmptyState
        title="No events match"
        actions={<Button onClick={() => showAll()}>Show all events</Button>}
      />
    );
  const overview = (
    <Split
      id="directives.overview"
      share={0.45}
      stackedShare={0.45}
      first={
        <DirectiveTable
          directives={listed}
          selected={lane}
          onSelect={(key) => selection.selectDirective(key)}
        />
      }
      second={
        log.entries.length > 0 && (
          <Timeline
            log={log}
            lanes={found.lanes}
            range={selection.range}
            selectedLane={lane}
            selected={entry}
            onSelectLane={(key) => selection.selectDirective(key)}
            onSelect={(each) => selection.selectEntry(each)}
          />
        )
      }
    />
  );
  const events = (
    <EventTable
      entries={entries}
      showsPages={pages.length > 1}
      selected={entry}
      onSelect={(each) => selection.selectEntry(each)}
      empty={noEvents}
    />
  );

  return (
    <>
      <ViewToolbar>
        <FilterInput label="Filter directives and events" text={text} />
        <Chips label="Kinds of event" options={EVENT_KINDS} chosen={kinds} />
        {all.some(({ builtIn }) => builtIn) && (
          <Checkbox
            label="Built-in"
            title="Show the directives that come with the framework"
            checked={showsBuiltIn.value}
            onChange={(checked) => {
              showsBuiltIn.value = checked;
            }}
          />
        )}
        {libraryCount > 0 && (
          <Checkbox
            label={`Libraries (${formatCount(libraryCount)})`}
            title="Show the components that come from dependencies"
            checked={showsLibraries.value}
            onChange={(checked) => {
              showsLibraries.value = checked;
            }}
          />
        )}
      </ViewToolbar>
      <AdapterBanners adapters={adapters} />
      {all.length === 0 && log.entries.length === 0 ? (
        <NoDirectives adapters={adapters} isLive={page.live.value !== null} />
      ) : (
        <>
          <Split
            id="directives.details"
            share={0.7}
            stackedShare={0.6}
            first={<Split id="directives.log" stacked stackedShare={0.52} first={overview} second={events} />}
            second={detailsOf(selection, pages, directive, entry)}
          />
          <StatusBar>
            <span>
              {entries.length < log.entries.length && `${formatCount(entries.length)} of `}
              {plural(log.entries.length, "event")}
            </span>
            {dropped > 0 && (
              <span
                class="warning-text"
                title="The log is bounded and keeps the newest. The counts include them all."
              >
                {formatCount(dropped)} dropped
              </span>
            )}
            {range && (
              <span>
                {formatSpan(range)}{" "}
                <Button
                  variant="link"
                  onClick={() => {
                    selection.range.value = null;
                  }}
                >
                  Clear range
                </Button>
              </span>
            )}
            <TimelineLegend />
          </StatusBar>
        </>
      )}
    </>
  );
}
