import { FEWEST_THAT_MULTIPLY, LONGEST_PASSING_MS } from "../../core/hunt/limits.ts";
import { max, quietly, root } from "../base/intrinsics.ts";
import { listFrom } from "./probe-toolkit.ts";

/** Not a number for one that follows scrolling. */
function remainingMs({ effect, playState, playbackRate }: Animation): number {
  const { endTime, localTime } = effect?.getComputedTiming() ?? {};
  return playState === "running" ? ((endTime as number) - (localTime as number)) / playbackRate : 0;
}

/** How long the animations that end soon have to go, if they may be multiplying; otherwise 0. */
export function passingAnimationsMs(): number {
  const times = quietly(() =>
    listFrom(root.document.getAnimations())
      .map(remainingMs)
      .filter((time) => time > 0 && time <= LONGEST_PASSING_MS),
  );
  return times && times.length >= FEWEST_THAT_MULTIPLY ? times.reduce((a, b) => max(a, b)) : 0;
}
