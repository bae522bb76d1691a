import "./timeline.css";
import type { Signal } from "@preact/signals";
import type { JSX } from "preact";
import { useId, useLayoutEffect, useMemo, useRef, useState } from "preact/hooks";
import { linearScale } from "../../components/chart-scale.ts";
import { clamp } from "../../components/drag.ts";
import { indexAfterKey } from "../../components/list-keys.ts";
import { useSize } from "../../hooks/use-size.ts";
import { usePage } from "../../store/use-store.ts";
import {
  type Binding,
  type DirectiveLog,
  type Entry,
  familyOf,
  type Lane,
  type Span,
} from "../directive-log.ts";
import { describeBinding } from "./describe-binding.ts";
import { type PlacedLane, placeBar, placeLanes } from "./lane-layout.ts";
import type { Scene } from "./paint.ts";
import { Ruler } from "./ruler.tsx";
import { TimelineCanvas } from "./timeline-canvas.tsx";
import { TimelineControls } from "./timeline-controls.ts";
import { shareAt, wholeSpan } from "./viewport.ts";

/** Keep in step with `--label-width`. */
const LABEL_WIDTH = 110;
const TICK_GAP_PX = 75;
const KEYS =
  "Up and Down choose a binding. W and S zoom, A and D pan, 0 shows all. Enter filters the log to what is in view.";

interface TimelineProps {
  log: DirectiveLog;
  lanes: readonly Lane[];
  range: Signal<Span | null>;
  /** The selected directive's lane is unfolded. */
  selectedLane: string | null;
  selected: Entry | null;
  onSelectLane(key: string | null): void;
  onSelect(entry: Entry): void;
}

function LaneLabel(props: { placed: PlacedLane; isSelected: boolean; onClick(): void }): JSX.Element {
  const { lane, top, height } = props.placed;
  return (
    <button
      type="button"
      class="timeline-label"
      tabIndex={-1}
      title={lane.name}
      aria-pressed={props.isSelected}
      style={{ top: `${top}px`, height: `${height}px`, paddingLeft: `${5 + Math.min(lane.depth, 4) * 6}px` }}
      onClick={props.onClick}
    >
      <span class="ellipsis">{lane.name}</span>
    </button>
  );
}

function RangeShade({ range, view }: { range: Span; view: Span }): JSX.Element {
  const [from = 0, to = 0] = [range.from, range.to].map(
    (time) => clamp(shareAt(view, time), -0.1, 1.1) * 100,
  );
  return <div class="timeline-range" style={{ left: `${from}%`, width: `${to - from}%` }} />;
}

function entryNearest({ entries }: Binding, time: number): Entry {
  return entries.reduce((best, entry) =>
    Math.abs(entry.time - time) < Math.abs(best.time - time) ? entry : best,
  );
}

/** A lane for each directive, and in it a bar for each binding. */
export function Timeline(props: TimelineProps): JSX.Element {
  const { log, range, selectedLane, selected, onSelect, onSelectLane } = props;
  const scroller = useRef<HTMLDivElement>(null);
  const size = useSize(scroller);
  const [scrollTop, setScrollTop] = useState(0);
  const keysId = useId();
  const zoom = usePage().viewState<Span | null>("directives.zoom", null);
  const controls = new TimelineControls(zoom, range, wholeSpan(log.entries), selected?.time);
  const { view } = controls;

  const lanes = useMemo(() => placeLanes(props.lanes, selectedLane), [props.lanes, selectedLane]);
  const binding = selected?.binding ?? null;
  const family = useMemo(
    () => (binding ? familyOf(binding).flatMap((relative) => placeBar(lanes, relative) ?? []) : []),
    [lanes, binding],
  );
  const width = Math.max(0, size.width - LABEL_WIDTH);
  const { height } = size;
  const scene = useMemo((): Scene => {
    const { ticks } = linearScale(view.from, view.to, {
      steps: Math.max(2, Math.floor(width / TICK_GAP_PX)),
    });
    const navigations = log.documents.slice(1).map(({ start }) => start);
    return { lanes, view, scrollTop, width, height, ticks, navigations, selected: binding, family };
  }, [lanes, view.from, view.to, scrollTop, width, height, family]);
  const total = lanes.reduce((sum, lane) => sum + lane.height, 0);

  useLayoutEffect(() => {
    const lane = lanes.find((each) => each.lane.key === selectedLane);
    const target = family.find((bar) => bar.binding === binding) ?? lane;
    const element = scroller.current;
    if (!element || !target) return;
    element.scrollTop = clamp(
      element.scrollTop,
      target.top + Math.min(target.height + 4, height) - height,
      target.top,
    );
    if (selected) controls.reveal(selected.time);
  }, [selected?.key, selectedLane, height]);

  const onKeyDown = (event: KeyboardEvent): void => {
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    if (!controls.onKey(event.key)) {
      const bindings = ([] as Binding[]).concat(...lanes.map(({ lane }) => lane.bindings));
      const next =
        bindings[indexAfterKey(event.key, binding ? bindings.indexOf(binding) : -1, bindings.length) ?? -1];
      if (!next) return;
      onSelect(next.entries[0]);
    }
    event.preventDefault();
    event.stopPropagation();
  };
  const onPick = (picked: Binding | null, time: number): void => {
    if (picked) onSelect(entryNearest(picked, time));
    else range.value = null;
  };

  return (
    <div class="timeline fill">
      <Ruler controls={controls} ticks={scene.ticks} width={width} />
      <div
        ref={scroller}
        class="timeline-lanes"
        role="application"
        aria-label="Timeline"
        aria-describedby={keysId}
        // biome-ignore lint/a11y/noNoninteractiveTabindex: it has keys of its own
        tabIndex={0}
        onScroll={(event) => setScrollTop(event.currentTarget.scrollTop)}
        onKeyDown={onKeyDown}
      >
        <div style={{ height: `${total}px` }}>
          <div class="timeline-plot" style={{ height: `${height}px` }}>
            <TimelineCanvas scene={scene} controls={controls} scrolls={total > height} onPick={onPick} />
            {range.value && <RangeShade range={range.value} view={view} />}
          </div>
          {lanes
            .filter((placed) => placed.top + placed.height >= scrollTop && placed.top <= scrollTop + height)
            .map((placed) => (
              <LaneLabel
                key={placed.lane.key}
                placed={placed}
                isSelected={placed.lane.key === selectedLane}
                onClick={() => onSelectLane(placed.lane.key === selectedLane ? null : placed.lane.key)}
              />
            ))}
        </div>
      </div>
      <p id={keysId} hidden>
        {KEYS}
      </p>
      <p class="visually-hidden" aria-live="polite">
        {binding && describeBinding(binding)}
      </p>
    </div>
  );
}

export function TimelineLegend(): JSX.Element {
  return (
    <span class="timeline-legend" title={`Drag across the timeline to filter the log. ${KEYS}`}>
      <span data-mark="loaded">Not unloaded</span>
      <span data-mark="unloaded">Unloaded</span>
      <span data-mark="alter">Alter</span>
      <span data-mark="error">Error</span>
    </span>
  );
}
