import "./panes.css";
import type { ComponentChildren, JSX } from "preact";
import { useRef } from "preact/hooks";
import * as v from "valibot";
import { usePreference } from "../hooks/use-preference.ts";
import { useSize } from "../hooks/use-size.ts";
import { clamp, followDrag } from "./drag.ts";

const STACK_BELOW_PX = 680;
const LEAST_SHARE = 0.15;
const KEY_STEPS: Record<string, number> = {
  ArrowLeft: -0.03,
  ArrowUp: -0.03,
  ArrowRight: 0.03,
  ArrowDown: 0.03,
};
const Share = v.pipe(v.number(), v.minValue(LEAST_SHARE), v.maxValue(1 - LEAST_SHARE));

interface SplitProps {
  /** Names its remembered position. */
  id: string;
  first: ComponentChildren;
  /** Without it, `first` takes all the room. */
  second: ComponentChildren;
  /** The share of `first`, side by side. */
  share?: number;
  /** The share of `first`, one above the other. */
  stackedShare?: number;
  /** One above the other at any width. */
  stacked?: boolean;
}

/** Two resizable panes, side by side, or stacked where that would be too narrow. */
export function Split({
  id,
  first,
  second,
  share = 0.58,
  stackedShare = 0.4,
  ...props
}: SplitProps): JSX.Element {
  const container = useRef<HTMLDivElement>(null);
  const { width, height } = useSize(container);
  const stacked = props.stacked ?? (width || window.innerWidth) < STACK_BELOW_PX;
  const position = usePreference(
    `${id}.${stacked ? "stacked" : "split"}`,
    Share,
    stacked ? stackedShare : share,
  );
  const current = position.value;
  const moveBy = (change: number): void => {
    position.value = clamp(current + change, LEAST_SHARE, 1 - LEAST_SHARE);
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    const step = KEY_STEPS[event.key];
    if (step === undefined) return;
    event.preventDefault();
    moveBy(step);
  };
  return (
    <div ref={container} class={stacked ? "split split-stacked" : "split"}>
      <div class="fill" style={{ flexGrow: second ? current * 100 : 1 }}>
        {first}
      </div>
      {second && (
        <>
          <hr
            class="split-handle"
            tabIndex={0}
            aria-label="Resize the panes"
            aria-orientation={stacked ? "horizontal" : "vertical"}
            aria-valuenow={Math.round(current * 100)}
            onKeyDown={onKeyDown}
            onPointerDown={(event) =>
              followDrag(event, (dx, dy) => moveBy(stacked ? dy / height : dx / width))
            }
          />
          <div class="fill" style={{ flexGrow: (1 - current) * 100 }}>
            {second}
          </div>
        </>
      )}
    </div>
  );
}
