import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { plural } from "../../core/findings/wording.ts";
import type { InstanceSummary } from "../../core/protocol/collections.ts";
import { Banner } from "../components/banner.tsx";
import { Button } from "../components/button.tsx";
import { DetailPane, Section } from "../components/detail-pane.tsx";
import { Sentence } from "../components/sentence.tsx";
import { StackList } from "../components/stack-list.tsx";
import { usePage, useStore } from "../store/use-store.ts";
import { EntriesSection } from "./entries-section.tsx";
import { InstancesSection } from "./instances-section.tsx";
import { formatEstimate, kindOf, type SiteRow } from "./site-rows.ts";
import { SizeChart } from "./size-chart.tsx";

interface SiteDetailsProps {
  row: SiteRow;
  /** The instance to begin with, if not the largest. */
  wantedInstance: number | undefined;
  onClose(): void;
}

export function SiteDetails({
  row: { site, name, finding },
  wantedInstance,
  onClose,
}: SiteDetailsProps): JSX.Element {
  const { tab } = useStore();
  const page = usePage();
  const [largest] = site.notable;
  // Pinned, so that the entries on show do not jump to whichever instance is the largest at each poll.
  const [pinned, pin] = useState<InstanceSummary | undefined>(
    () => site.notable.find(({ id }) => id === wantedInstance) ?? largest,
  );
  const instance = site.notable.find(({ id }) => id === pinned?.id) ?? (site.live > 1 ? pinned : largest);
  const created = site.adopted ? null : (instance?.createdStack ?? site.stack);
  const added = instance?.contents?.addStack ?? instance?.addStack ?? (site.adopted ? site.stack : null);
  const size = formatEstimate(site.entries, site.estimated);
  const showFinding = (): void => {
    tab.value = "Leaks";
  };
  return (
    <DetailPane
      label="Collection details"
      title={
        <>
          {name}{" "}
          <span class="detail-kind">
            {site.live === 1
              ? `${kindOf(site)}(${size})`
              : `${kindOf(site)} × ${formatEstimate(site.live, site.estimated)}`}
          </span>
        </>
      }
      onClose={onClose}
    >
      {finding && (
        <Banner
          tone="warning"
          actions={
            <Button variant="text" onClick={showFinding}>
              Show finding
            </Button>
          }
        >
          <Sentence text={finding.summary} />
        </Banner>
      )}
      {site.live > 1 && <InstancesSection site={site} selected={instance?.id} onSelect={pin} />}
      {instance && <EntriesSection key={instance.id} site={site} instance={instance} />}
      <Section id="collections.size" title="Size">
        <SizeChart page={page} site={site} />
        {site.estimated && (
          <p class="subtle">
            Estimated: the page was too busy for Keyhole to record every one, so{" "}
            {plural(site.entries, "entry", "entries")} is worked out from a sample.
          </p>
        )}
      </Section>
      <Section id="collections.created" title="Created at">
        {site.adopted ? (
          <p class="subtle">Its creation was not seen. Keyhole took it up when it grew.</p>
        ) : (
          <StackList frames={page.traces.get(created, "create")?.frames} />
        )}
      </Section>
      {added !== null && (
        <Section id="collections.added" title="Entries added at">
          <StackList frames={page.traces.get(added, "add")?.frames} />
        </Section>
      )}
    </DetailPane>
  );
}
