import type { JSX } from "preact";
import { useLayoutEffect, useRef, useState } from "preact/hooks";
import { useEnvironment } from "../../app/environment.ts";
import type { Binding } from "../directive-log.ts";
import { describeBinding } from "./describe-binding.ts";
import { barAt } from "./lane-layout.ts";
import { paintTimeline, type Scene } from "./paint.ts";
import { pointerShare, type TimelineControls } from "./timeline-controls.ts";
import { timeAt } from "./viewport.ts";

/** A bar may be two pixels wide, so the pointer need only be near it. */
const REACH_PX = 5;

interface TimelineCanvasProps {
  scene: Scene;
  controls: TimelineControls;
  scrolls: boolean;
  /** A click on a bar at a time, or beside all bars. */
  onPick(binding: Binding | null, time: number): void;
}

interface Hover {
  text: string;
  share: number;
  y: number;
}

function Tooltip({ text, share, y, height }: Hover & { height: number }): JSX.Element {
  const across = { left: `${share * 100}%`, translate: `${-share * 100}% 0` };
  const along = y < height / 2 ? { top: `${y + 16}px` } : { bottom: `${height - y + 8}px` };
  return (
    <div class="timeline-tooltip ellipsis" role="tooltip" style={{ ...across, ...along }}>
      {text}
    </div>
  );
}

export function TimelineCanvas({ scene, controls, scrolls, onPick }: TimelineCanvasProps): JSX.Element {
  const { host } = useEnvironment();
  const canvas = useRef<HTMLCanvasElement>(null);
  const wasDragged = useRef(false);
  const [hover, setHover] = useState<Hover | null>(null);
  useLayoutEffect(() => {
    const paint = (): void => void (canvas.current && paintTimeline(canvas.current, scene));
    paint();
    setHover(null);
    return host.onThemeChanged(() => requestAnimationFrame(paint));
  }, [scene]);

  const { lanes, view, scrollTop, width, height } = scene;
  const barUnder = (event: MouseEvent): Binding | null => {
    const reach = ((view.to - view.from) * REACH_PX) / width;
    return barAt(lanes, scrollTop + event.offsetY, timeAt(view, pointerShare(event)), reach);
  };
  return (
    <>
      <canvas
        ref={canvas}
        style={{ cursor: hover ? "pointer" : undefined }}
        onWheel={(event) => controls.onWheel(event, scrolls)}
        onPointerDown={(event) => {
          wasDragged.current = false;
          event.currentTarget.closest<HTMLElement>("[tabindex]")?.focus();
          controls.onPointerDown(event, event.shiftKey, () => {
            wasDragged.current = true;
          });
        }}
        onClick={(event) => wasDragged.current || onPick(barUnder(event), timeAt(view, pointerShare(event)))}
        onPointerMove={(event) => {
          const binding = event.buttons === 0 && barUnder(event);
          setHover(
            binding ? { text: describeBinding(binding), share: pointerShare(event), y: event.offsetY } : null,
          );
        }}
        onPointerLeave={() => setHover(null)}
      />
      {hover && <Tooltip {...hover} height={height} />}
    </>
  );
}
