import { quietly } from "../base/intrinsics.ts";
import { animationFrames } from "./animation-frames.ts";
import { audioContexts } from "./audio-contexts.ts";
import { channels, eventSources, sockets } from "./connections.ts";
import { intervals } from "./intervals.ts";
import { listeners } from "./listeners.ts";
import { objectUrls } from "./object-urls.ts";
import { observers } from "./observers.ts";
import { timeouts } from "./timeouts.ts";
import { workers } from "./workers.ts";

/** Those that are always watched. `hunted/hunted-resources.ts` lists the rest. */
export function watchResources(): void {
  for (const resource of [
    listeners,
    intervals,
    timeouts,
    animationFrames,
    observers,
    workers,
    sockets,
    eventSources,
    channels,
    audioContexts,
    objectUrls,
  ]) {
    quietly(() => resource.watch?.());
  }
}
