import { formatDuration } from "../findings/wording.ts";
import type { ResourceSite } from "../protocol/resources.ts";
import type { Describe, ResourceWording } from "./wording.ts";

function named(
  { callback, delay }: ResourceSite,
  fallback = `${delay} ms timer`,
): Pick<ResourceWording, "name" | "formerNames" | "verb"> {
  return {
    name: callback.replace(/^(bound )+/, "") || fallback,
    formerNames: [callback || `${delay} ms timer`],
    verb: "Started",
  };
}

export const intervals: Describe = (site) => ({
  ...named(site),
  kind: "intervals",
  noun: "interval",
  fate: "never cleared",
  note: `Each runs every ${formatDuration(site.delay)}`,
  remedy: "Keep the interval's id, and call `clearInterval` on teardown.",
  suspectFrom: 5,
});

export const timeouts: Describe = (site) =>
  site.isLoop
    ? {
        ...named(site),
        kind: "timeout-loops",
        noun: "timeout loop",
        fate: "still running",
        note: `Each sets itself again after ${formatDuration(site.delay)}`,
        remedy: "Keep the newest timeout's id, and call `clearTimeout` on teardown.",
        // With a new function each time, loops are counted by how many overlap, which creeps up for a while.
        suspectFrom: site.callback === "" ? 15 : 5,
      }
    : {
        ...named(site),
        kind: "timeouts",
        noun: "timeout",
        fate: "still waiting",
        note: `Each expires after ${formatDuration(site.delay)}`,
        remedy: "They are freed when they fire. If that is too late, call `clearTimeout` on teardown.",
      };

export const animationFrames: Describe = (site) => ({
  ...named(site, "requestAnimationFrame"),
  kind: "animation-frame-loops",
  noun: "animation-frame loop",
  fate: "still running",
  remedy: "Keep the newest request's id, and call `cancelAnimationFrame` on teardown.",
  suspectFrom: 5,
});
