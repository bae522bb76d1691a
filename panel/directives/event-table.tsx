import type { ComponentChildren, JSX } from "preact";
import { useRef } from "preact/hooks";
import { fileOf } from "../../core/sources/positions.ts";
import { TagText } from "../components/preview-text.tsx";
import type { Column } from "../components/table-columns.ts";
import { useHighlight } from "../components/value-actions.tsx";
import { VirtualTable } from "../components/virtual-table.tsx";
import { usePage, useStore } from "../store/use-store.ts";
import { type Entry, ownDepth } from "./directive-log.ts";
import { faultOf, indentOf, OptionsText, PhaseText } from "./event-text.tsx";
import { isFaulty } from "./log-filter.ts";
import { formatDuration, formatTime } from "./times.ts";

const COLUMNS: Column<Entry>[] = [
  { title: "Time", width: 84, numeric: true, cell: ({ time }) => formatTime(time) },
  { title: "Event", width: 72, cell: ({ event }) => <PhaseText event={event} /> },
  {
    title: "Directive",
    width: 140,
    tooltip: "Indented by how deeply the binding is nested",
    cell: (entry) => <span style={indentOf(ownDepth(entry))}>{entry.binding.lane.name}</span>,
  },
  {
    title: "Element",
    width: 170,
    cell: ({ event }) => (
      <span title={event.element}>
        <TagText text={event.element} />
      </span>
    ),
  },
  { title: "Matched by", width: 75, hideBelow: 640, cell: ({ event }) => event.match },
  { title: "Options", width: 150, hideBelow: 560, cell: ({ event }) => <OptionsText event={event} /> },
  {
    title: "Duration",
    width: 70,
    numeric: true,
    hideBelow: 560,
    cell: ({ event }) => formatDuration(event.duration),
  },
  {
    title: "Error",
    width: 110,
    cell: ({ event }) => (
      <span class="error-text" title={faultOf(event) ?? undefined}>
        {faultOf(event)}
      </span>
    ),
  },
];

const WITH_PAGE: Column<Entry>[] = [
  ...COLUMNS,
  {
    title: "Page",
    width: 90,
    hideBelow: 720,
    cell: ({ binding: { document } }) => <span title={document.url}>{fileOf(document.url)}</span>,
  },
];

interface EventTableProps {
  entries: readonly Entry[];
  /** Preserve log has brought in the events of other documents. */
  showsPages: boolean;
  selected: Entry | null;
  onSelect(entry: Entry): void;
  empty: ComponentChildren;
}

export function EventTable({ entries, showsPages, selected, onSelect, empty }: EventTableProps): JSX.Element {
  const { notices } = useStore();
  const page = usePage();
  const live = page.live.value;
  const highlight = useHighlight(live);
  const hovered = useRef<Entry | null>(null);
  const elementOf = async (entry: Entry | null) => {
    if (!live || entry?.binding.document.key !== page.key) return undefined;
    return (await live.session.client.call("binding", { id: entry.binding.id }))?.element;
  };
  const onHover = async (entry: Entry | null): Promise<void> => {
    hovered.current = entry;
    const element = await elementOf(entry).catch(() => undefined);
    if (hovered.current === entry) highlight(element);
  };
  const reveal = async (entry: Entry): Promise<unknown> => {
    const element = await elementOf(entry);
    if (element?.handle === undefined || element.detached) return "That element is no longer in the page.";
    return live?.context.reveal(element.handle);
  };
  return (
    <VirtualTable
      id="directives.events"
      label="Events"
      rows={entries}
      columns={showsPages ? WITH_PAGE : COLUMNS}
      rowKey={({ key }) => key}
      rowTone={({ event, binding }) =>
        isFaulty(event) ? "error" : binding.document.key === page.key ? undefined : "subtle"
      }
      selected={selected?.key}
      onSelect={onSelect}
      onHover={onHover}
      onActivate={(entry) => notices.attempt(() => reveal(entry))}
      follow={!selected}
      empty={empty}
    />
  );
}
