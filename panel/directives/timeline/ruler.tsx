import type { JSX } from "preact";
import { IconButton } from "../../components/button.tsx";
import { formatTime } from "../times.ts";
import { type TimelineControls, ZOOM_STEP } from "./timeline-controls.ts";
import { shareAt } from "./viewport.ts";

interface RulerProps {
  controls: TimelineControls;
  ticks: readonly number[];
  width: number;
}

export function Ruler({ controls, ticks, width }: RulerProps): JSX.Element {
  const { view } = controls;
  const [first = 0, second = first + 1] = ticks;
  const isWhole = controls.isZoomed ? null : "everything is in view";
  return (
    <div class="timeline-top">
      <div class="timeline-buttons">
        <IconButton icon="zoomIn" label="Zoom in" onClick={() => controls.zoomBy(ZOOM_STEP)} />
        <IconButton
          icon="zoomOut"
          label="Zoom out"
          disabledReason={isWhole}
          onClick={() => controls.zoomBy(1 / ZOOM_STEP)}
        />
        <IconButton
          icon="zoomReset"
          label="Reset zoom"
          disabledReason={isWhole}
          onClick={() => controls.show(null)}
        />
      </div>
      <div
        class="timeline-ruler"
        title="Drag to pan, scroll to zoom"
        style={{ width: `${width}px` }}
        onWheel={(event) => controls.onWheel(event, false)}
        onPointerDown={(event) => controls.onPointerDown(event, true)}
      >
        {ticks.map((time) => (
          <span key={time} style={{ left: `${Math.floor(shareAt(view, time) * width)}px` }}>
            {formatTime(time, Number((second - first).toPrecision(1)))}
          </span>
        ))}
      </div>
    </div>
  );
}
