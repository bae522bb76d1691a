import type { NearMissReason, ResourceSite } from "../protocol/resources.ts";
import { THE_LINE } from "../rules/rule.ts";
import type { Describe } from "./wording.ts";

const NEAR_MISSES: Record<NearMissReason, { fault: string; remedy: string }> = {
  capture: {
    fault: "its `capture` differs",
    remedy: "Give `removeEventListener` the same `capture` as `addEventListener`.",
  },
  target: {
    fault: "it is made on another target",
    remedy: "Remove the listener from the very object that it was added to.",
  },
  type: {
    fault: "it names another event type",
    remedy: "Give `removeEventListener` the same event type as `addEventListener`.",
  },
  function: {
    fault: "it is given a new function, not the one that was added",
    remedy: "Keep the function that you add, and remove that one: each `bind` or arrow makes a new function.",
  },
};

const REMOVE =
  "Call `removeEventListener` with the same function on teardown, or abort the listener's `signal`.";

const EVERYDAY_EVENT =
  /^(?:scroll(?:end)?|wheel|click|key(?:down|up)|(?:mouse|pointer)(?:down|up|move|over|out)|touch(?:start|move|end))$/;

/** Whether any use of the page takes them away. A hunt's action may never scroll or click. */
export function goWithEverydayEvent({ once, detail, target }: ResourceSite): boolean {
  return once && EVERYDAY_EVENT.test(detail) && /^(?:window|document|<html>|<body>)$/.test(target);
}

function remedyFor(site: ResourceSite): string {
  const event = site.detail.replaceAll("`", "");
  if (goWithEverydayEvent(site))
    return `They were added with \`once\`, so the next \`${event}\` event removes them all. If it may never come, remove them on teardown.`;
  return event.startsWith("on") && event !== "online" ? `Set \`${event}\` to null on teardown.` : REMOVE;
}

export const listeners: Describe = (site) => {
  const { detail, target, samples, nearMiss, live, piled } = site;
  const miss = nearMiss && NEAR_MISSES[nearMiss.reason];
  const isKeptByListener = target === "MediaQueryList" && piled === live;
  return {
    kind: "event-listeners",
    name: `${detail} on ${target}`,
    formerNames: samples.map((sample) => `${detail} on ${sample}`),
    noun: "listener",
    fate: "never removed",
    note: miss
      ? `The removal${nearMiss.stack === null ? "" : ` at ${THE_LINE}`} misses, because ${miss.fault}`
      : isKeptByListener
        ? "Each `matchMedia` call makes a new list, which the browser keeps while it has a listener"
        : undefined,
    verb: "Added",
    remedy: miss?.remedy ?? remedyFor(site),
    suspectFrom: 8,
  };
};
