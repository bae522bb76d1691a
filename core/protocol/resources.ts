import * as v from "valibot";
import { count, id, listOf, method, stackId, text, time } from "./fields.ts";
import { CAPS } from "./wire.ts";

export const ResourceKind = v.picklist([
  "listener",
  "interval",
  "timeout",
  "animation-frame",
  "observer",
  "worker",
  "socket",
  "event-source",
  "channel",
  "audio-context",
  "object-url",
  "webgl-context",
  "frame",
  "finalization-cell",
  "performance-entry",
  "node",
  "text",
  "style-rule",
  "style-sheet",
  "font",
  "highlight-range",
  "animation",
  "peer-connection",
  "audio-source",
]);
export type ResourceKind = v.InferOutput<typeof ResourceKind>;

/** What a removal got wrong. */
const NearMissReason = v.picklist(["target", "type", "capture", "function"]);
export type NearMissReason = v.InferOutput<typeof NearMissReason>;

/** The resources of one kind that one piece of code acquired, and that the browser still keeps. */
export const ResourceSite = v.object({
  id,
  kind: ResourceKind,
  /** The event type, the class, a node's tag or an entry's type. */
  detail: text,
  /** What they are attached to: "window", "MediaQueryList", "<body>". Empty for what stands alone. */
  target: text,
  /** The callback's name and the start of its text, as served. */
  callback: text,
  callbackSource: text,
  /** A few of the targets, or of the nodes. */
  samples: listOf(text, 3),
  /** A timer's, in milliseconds. */
  delay: time,
  /** The stack that acquired most of them, and the component that was running. */
  stack: stackId,
  owner: stackId,
  live: count,
  /** The part of `live` that no number of targets explains: the most on one, or all where the browser keeps each. */
  piled: count,
  /** How many of those have outlived a full garbage collection. */
  settled: count,
  /** On how many separate occasions those were acquired, over `growingFor` milliseconds. */
  occasions: count,
  growingFor: time,
  /** How long ago the first of them was, in milliseconds. */
  age: time,
  /** How long ago the last of its timeouts or frames was due. A loop that has ended is still counted for a while. */
  idle: time,
  /** The most that were acquired on one of them. */
  atOnce: count,
  /** A pile of about this size was seen to halve, so something does release them. */
  hasFallen: v.boolean(),
  /** How many nodes the piled-up subtrees have. */
  nodes: count,
  /** What they keep outside the script heap, where that is known. */
  bytes: count,
  /** Timeouts or animation frames that set themselves again. */
  isLoop: v.boolean(),
  /** Only the survival of a callback or target says that they are held, and something else may be keeping that. */
  isUncertain: v.boolean(),
  /** Listeners that go when they fire. */
  once: v.boolean(),
  nearMiss: v.nullable(v.object({ reason: NearMissReason, stack: stackId })),
});
export type ResourceSite = v.InferOutput<typeof ResourceSite>;

export const resourceMethods = {
  /** Counts the held resources afresh, and answers with the largest sites. Null asks for another slice. */
  resources: method<{ restart: boolean }>()(v.nullable(listOf(ResourceSite, CAPS.resourceSites))),
  /** While on, budgets are raised, stacks are deep and more kinds of resource are watched, for a hunt. */
  thorough: method<{ on: boolean }>()(v.null()),
};
