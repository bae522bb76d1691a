/** Each kind of finding, with its title. */
const KIND_TITLES = {
  "growing-collection": "Growing collection",
  "growing-instances": "Instances piling up",
  "detached-elements": "Detached elements",
  "dead-weak-refs": "Dead WeakRefs",
  "growing-array": "Growing array",
  "growing-object": "Growing object",
  "growing-list": "Growing linked list",
  "growing-callbacks": "Callbacks piling up",
  "growing-string": "Growing string",
  "growing-buffer": "Growing buffer",
  "pending-promise": "Waiting on a promise that never settles",
  "event-listeners": "Listeners never removed",
  intervals: "Intervals never cleared",
  timeouts: "Timeouts piling up",
  "timeout-loops": "Timeout loops never stopped",
  "animation-frame-loops": "Animation-frame loops never cancelled",
  observers: "Observers never disconnected",
  workers: "Workers never terminated",
  "web-sockets": "WebSockets never closed",
  "event-sources": "Event sources never closed",
  channels: "Channels never closed",
  "audio-contexts": "Audio contexts never closed",
  "audio-sources": "Sounds never stopped",
  "peer-connections": "Peer connections never closed",
  "webgl-contexts": "WebGL contexts piling up",
  frames: "Frames piling up",
  "object-urls": "Object URLs never revoked",
  "finalization-cells": "FinalizationRegistry cells piling up",
  "performance-entries": "Performance entries piling up",
  "attached-nodes": "Nodes piling up in the document",
  "style-rules": "Style rules piling up",
  "style-sheets": "Style sheets piling up",
  fonts: "Fonts piling up",
  "highlight-ranges": "Highlighted ranges piling up",
  animations: "Animations never cancelled",
  "unexplained-growth": "Growth with no holder found",
  "shim-keys": "Keys held by a shim",
  "shim-orphaned-values": "Orphaned values",
  "shim-outliving-values": "Values outliving their map",
  "directive-missing-unload": "Missing unload",
  "directive-retained": "Kept after unload",
  "directive-leftover": "Left behind by unload",
  "directive-unbalanced": "Unbalanced lifecycle",
  "directive-error": "Callback error",
} as const;

export type FindingKind = keyof typeof KIND_TITLES;

/** A newer Keyhole's report can have values that this one does not know. They are shown as they are. */
export type OrUnknown<Known extends string> = Known | (string & {});

export function titleIn<Known extends string>(
  titles: Record<Known, string>,
  value: OrUnknown<Known>,
): string {
  return Object.hasOwn(titles, value) ? titles[value as Known] : value;
}

export function kindTitle(kind: OrUnknown<FindingKind>): string {
  return titleIn(KIND_TITLES, kind);
}
