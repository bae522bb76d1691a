import { getterOf, now, root } from "../base/intrinsics.ts";
import { prototypeNamed, watchCalls } from "./calls.ts";
import type { Resource } from "./ledger.ts";
import { arm, cancel, isRunning, noteCallTime } from "./timers.ts";

const timelineOf = getterOf(prototypeNamed("Document"), "timeline");
const timeOn = getterOf(prototypeNamed("AnimationTimeline"), "currentTime");
const { document } = root;

/** The same for all callbacks of one frame. A worker has no timeline, and its frames are over 4 ms apart. */
function currentFrame(): unknown {
  return document ? timeOn(timelineOf(document)) : now() >> 2;
}

/** Their ids are negated, to keep them apart from those of timeouts. */
export const animationFrames: Resource = {
  kind: "animation-frame",
  watch() {
    watchCalls(
      root,
      "requestAnimationFrame",
      (_, args: unknown[], wrapper, id: number) =>
        arm(animationFrames, -id, args[0], wrapper, 0, currentFrame()),
      noteCallTime,
    );
    watchCalls(
      root,
      "cancelAnimationFrame",
      (_, { 0: id }: unknown[]) => typeof id === "number" && cancel(-id),
    );
  },
  lasts: isRunning,
};
