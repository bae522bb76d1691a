import type { JSX } from "preact";
import { useState } from "preact/hooks";
import type { InstanceSummary } from "../../core/protocol/collections.ts";
import { MAX_PAGE_ROWS } from "../../core/protocol/wire.ts";
import type { Site } from "../../core/session/collections-state.ts";
import { Section } from "../components/detail-pane.tsx";
import { Pager } from "../components/pager.tsx";
import type { Column } from "../components/table-columns.ts";
import { VirtualTable } from "../components/virtual-table.tsx";
import { useLoaded } from "../hooks/use-loaded.ts";
import { usePage } from "../store/use-store.ts";
import { Count } from "./site-columns.tsx";

const COLUMNS: readonly Column<InstanceSummary>[] = [
  { title: "Instance", width: 80, cell: ({ id }) => `#${id}` },
  {
    title: "Entries",
    width: 80,
    numeric: true,
    cell: ({ size, estimated }) => <Count count={size} estimated={estimated} />,
  },
  {
    title: "Peak",
    width: 80,
    numeric: true,
    cell: ({ peak, estimated }) => <Count count={peak} estimated={estimated} />,
  },
  {
    title: "Created",
    width: 80,
    numeric: true,
    tooltip: "Time since the page loaded",
    cell: ({ bornAt }) => `${(bornAt / 1000).toFixed(1)} s`,
  },
];

interface InstancesSectionProps {
  site: Site;
  selected: number | undefined;
  onSelect(instance: InstanceSummary): void;
}

/** A site's instances, largest first. Without a live page, only the notable ones are known. */
export function InstancesSection({ site, selected, onSelect }: InstancesSectionProps): JSX.Element {
  const live = usePage().live.value;
  const [offset, setOffset] = useState(0);
  const { value } = useLoaded(
    async () => live?.session.client.call("instances", { site: site.id, offset, limit: MAX_PAGE_ROWS }),
    [live],
    `${offset} ${site.live} ${site.entries}`,
  );
  const rows = value?.rows ?? site.notable;
  return (
    <Section
      id="collections.instances"
      title={live ? "Instances" : "Notable instances"}
      flush
      actions={
        <Pager
          noun="instances"
          offset={offset}
          pageSize={MAX_PAGE_ROWS}
          total={value?.total ?? 0}
          onChange={setOffset}
        />
      }
    >
      <div class="instances" style={{ "--rows": Math.min(Math.max(rows.length, 2), 5) + 1 }}>
        <VirtualTable
          key={offset}
          id="instances"
          label="Instances"
          rows={rows}
          columns={COLUMNS}
          rowKey={({ id }) => id}
          selected={selected}
          onSelect={onSelect}
        />
      </div>
    </Section>
  );
}
