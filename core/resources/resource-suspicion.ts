import { formatCount, plural } from "../findings/wording.ts";
import type { ResourceKind, ResourceSite } from "../protocol/resources.ts";
import type { Suspicion } from "../rules/rule.ts";
import {
  audioContexts,
  audioSources,
  channels,
  eventSources,
  peerConnections,
  sockets,
  workers,
} from "./closables.ts";
import { finalizationCells } from "./finalization-cells.ts";
import { listeners } from "./listeners.ts";
import { appendedText, frames, nodes } from "./nodes.ts";
import { objectUrls } from "./object-urls.ts";
import { observers } from "./observers.ts";
import { performanceEntries } from "./performance-entries.ts";
import { animations, fonts, highlightRanges, styleRules, styleSheets } from "./styles.ts";
import { animationFrames, intervals, timeouts } from "./timers.ts";
import { webglContexts } from "./webgl-contexts.ts";
import type { Describe, ResourceWording } from "./wording.ts";

const DESCRIBERS: Record<ResourceKind, Describe> = {
  listener: listeners,
  interval: intervals,
  timeout: timeouts,
  "animation-frame": animationFrames,
  observer: observers,
  worker: workers,
  socket: sockets,
  "event-source": eventSources,
  channel: channels,
  "audio-context": audioContexts,
  "object-url": objectUrls,
  "webgl-context": webglContexts,
  frame: frames,
  "finalization-cell": finalizationCells,
  "performance-entry": performanceEntries,
  node: nodes,
  text: appendedText,
  "style-rule": styleRules,
  "style-sheet": styleSheets,
  font: fonts,
  "highlight-range": highlightRanges,
  animation: animations,
  "peer-connection": peerConnections,
  "audio-source": audioSources,
};

/** A target that gains resources on so many occasions is one that lasts. */
const FEWEST_OCCASIONS = 3;

export function wordingOf(site: ResourceSite): ResourceWording {
  return DESCRIBERS[site.kind](site);
}

/** Timers that fire once end by themselves, so they are never a leak. */
export function expires({ kind, isLoop }: ResourceSite): boolean {
  return (kind === "timeout" || kind === "animation-frame") && !isLoop;
}

function amountPhrase(
  { live, occasions, growingFor }: ResourceSite,
  { noun, nouns, fate, verb }: ResourceWording,
  sizes: readonly number[] | undefined,
): string {
  if (!sizes) {
    return `has ${plural(live, noun, nouns)} ${fate}, ${verb.toLowerCase()} on ${plural(occasions, "occasion")} in ${Math.round(growingFor / 1000)} s`;
  }
  const gain = ((sizes.at(-1) ?? 0) - (sizes[0] ?? 0)) / Math.max(1, sizes.length - 1);
  return `gains ${plural(gain < 100 ? Math.round(gain * 10) / 10 : Math.round(gain), noun, nouns)} each cycle, and ${formatCount(live)} are ${fate}`;
}

/** A site in words. A hunt gives `sizes`: its `live` at the baseline and after each cycle. */
export function resourceSuspicion(site: ResourceSite, sizes?: readonly number[]): Suspicion {
  const wording = wordingOf(site);
  const { kind, name, note, verb, remedy } = wording;
  const formerNames = [...new Set(wording.formerNames)].filter((former) => former !== name);
  return {
    kind,
    name,
    fallbackName: name,
    createdStack: null,
    grownStack: site.stack,
    evidence: amountPhrase(site, wording, sizes) + (note ? `. ${note}` : ""),
    ...(site.nearMiss && { collectionStack: site.nearMiss.stack }),
    grownVerb: verb,
    remedy,
    count: site.live,
    samples: [...new Set(site.samples)],
    subject: { resource: site.id },
    details: formerNames.length > 0 ? { formerNames } : {},
    callbackSource: name === site.callback ? site.callbackSource : "",
    owner: site.owner,
    // A few on each of many targets go when those do.
    role: site.occasions >= FEWEST_OCCASIONS || site.piled === site.live ? "holder" : "held",
  };
}
