import type { JSX } from "preact";
import { useMemo, useState } from "preact/hooks";
import type { InstanceSummary } from "../../core/protocol/collections.ts";
import type { Site } from "../../core/session/collections-state.ts";
import { IconButton } from "../components/button.tsx";
import { Section } from "../components/detail-pane.tsx";
import { Pager } from "../components/pager.tsx";
import { PositionLink } from "../components/position-link.tsx";
import { ValueActions } from "../components/value-actions.tsx";
import { entryNodes, nonEntryNodes, type ValueNode } from "../components/value-nodes.ts";
import { ValueTree } from "../components/value-tree.tsx";
import { useLoaded } from "../hooks/use-loaded.ts";
import { useBreakOnAdd } from "../leaks/use-break-on-add.ts";
import type { LivePage } from "../store/inspected-page.ts";
import { usePage } from "../store/use-store.ts";
import { contentsNotes } from "./contents-notes.ts";

const PAGE_SIZE = 50;
/** A page is found by counting from the start, so a far one is read again only when the site changes. */
const FAR_OFFSET = 10_000;

interface EntriesSectionProps {
  site: Site;
  instance: InstanceSummary;
}

function Notes({ site, instance }: EntriesSectionProps): JSX.Element | null {
  const notes = contentsNotes(site.kind, instance);
  return notes.length > 0 ? <p class="entries-note">{notes.join(" ")}</p> : null;
}

function SavedEntries({ site, instance }: EntriesSectionProps): JSX.Element {
  const samples = instance.contents?.samples ?? [];
  return (
    <Section id="collections.entries" title="Entries" flush>
      <Notes site={site} instance={instance} />
      <p class="entries-note">
        Entries are read from the live page.{samples.length > 0 && " These sample keys were kept:"}
      </p>
      {samples.map((sample, index) => (
        <p key={index} class="entries-note code ellipsis">
          {sample}
        </p>
      ))}
    </Section>
  );
}

function LiveEntries({ site, instance, live }: EntriesSectionProps & { live: LivePage }): JSX.Element {
  const page = usePage();
  const [offset, setOffset] = useState(0);
  const breakOnAdd = useBreakOnAdd(page, { site: site.id, instance: instance.id });
  const collection = { instance: instance.id };
  const source = offset < FAR_OFFSET ? page.state.value : site;
  const { value, error } = useLoaded(
    async () => ({
      offset,
      ...(await live.session.client.finish("entries", { collection, offset, limit: PAGE_SIZE })),
    }),
    [live],
    useMemo(() => ({}), [offset, source]),
  );
  const nodes = useMemo(
    () =>
      value
        ? [
            ...nonEntryNodes(value.self, value.properties),
            ...entryNodes(collection, value.offset, value.rows),
          ]
        : [],
    [value],
  );
  const addedAt = ({ addStack = null }: ValueNode, isActive: boolean): JSX.Element => (
    <PositionLink position={page.traces.get(addStack, "add")?.frames[0]} inTable={!isActive} />
  );
  const emptiness = value && value.offset > 0 ? "No entries this far. Go back a page." : "No entries.";
  return (
    <Section
      id="collections.entries"
      title={site.live > 1 ? `Entries of #${instance.id}` : "Entries"}
      flush
      actions={
        <>
          <Pager
            noun="entries"
            offset={offset}
            pageSize={PAGE_SIZE}
            total={value?.total ?? 0}
            onChange={setOffset}
          />
          {breakOnAdd && (
            <IconButton
              icon="breakpoint"
              label="Break on add"
              pressed={breakOnAdd.armed}
              onClick={breakOnAdd.toggle}
            />
          )}
          {value && <ValueActions live={live} value={value.self} />}
        </>
      }
    >
      <Notes site={site} instance={instance} />
      {error && <p class="entries-note error-text">{error}</p>}
      {!value && !error && <p class="entries-note">Loading…</p>}
      {value?.rows.length === 0 && <p class="entries-note">{emptiness}</p>}
      {nodes.length > 0 && (
        <div class="entries">
          <ValueTree key={value?.offset} label="Entries" nodes={nodes} live={live} note={addedAt} />
        </div>
      )}
    </Section>
  );
}

export function EntriesSection(props: EntriesSectionProps): JSX.Element {
  const live = usePage().live.value;
  return live ? <LiveEntries {...props} live={live} /> : <SavedEntries {...props} />;
}
