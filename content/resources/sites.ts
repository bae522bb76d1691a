import type { ResourceKind } from "../../core/protocol/resources.ts";
import { KEEPS_ITS_TARGET } from "../../core/protocol/wire.ts";
import { listFrom, SafeMap, SafeWeakMap } from "../base/containers.ts";
import { root } from "../base/intrinsics.ts";
import { copyText, firstLine } from "../base/stacks.ts";
import { referent } from "../base/weak-refs.ts";
import { isElement, tagOf } from "../values/nodes.ts";
import { clip } from "../values/preview.ts";
import { classNameOf } from "../values/reflection.ts";
import { codeOf } from "./calls.ts";
import { dependentSignals } from "./hunted/dependent-signals.ts";
import type { Acquisition } from "./ledger.ts";
import type { Timer } from "./timers.ts";

/** The acquisitions that one piece of code makes, from census to census. */
export interface Site {
  readonly id: number;
  readonly key: string;
  /** What they are attached to; empty for what stands alone. */
  readonly target: string;
  /** Each goes when its target does. */
  readonly followsTarget: boolean;
  peak: number;
  /** The highest peak from which it was seen to halve. */
  fellFrom: number;
}

const DEPENDENT_SIGNAL = "AbortSignal.any()";
const ATTACHED = listFrom<ResourceKind>([
  "listener",
  "observer",
  "node",
  "frame",
  "style-rule",
  "style-sheet",
  "highlight-range",
  "finalization-cell",
  "text",
]);
/** The browser keeps these alive for as long as they have a listener. */
const KEPT_BY_LISTENERS = listFrom([
  DEPENDENT_SIGNAL,
  "MediaQueryList",
  "MessagePort",
  "PermissionStatus",
  "Notification",
  "IDBDatabase",
  "RTCPeerConnection",
  "RTCDataChannel",
  "MediaStreamTrack",
]);

export const sites = new SafeMap<string, Site>();
const known = new SafeWeakMap<Acquisition, Site>();
let lastId = 0;

export function isTimer({ resource: { kind } }: Acquisition): boolean {
  return kind === "interval" || kind === "timeout" || kind === "animation-frame";
}

function targetName(target: object | undefined): string {
  if (!target) return "";
  if (target === root) return root.document ? "window" : "self";
  if (target === root.document) return "document";
  if (dependentSignals.has(target)) return DEPENDENT_SIGNAL;
  return clip(isElement(target) ? `<${tagOf(target)}>` : classNameOf(target));
}

/** A library's helper makes one line acquire for everybody, so a callback's code tells more than the line. */
function codeBehind(acquisition: Acquisition): string {
  const { resource, callback, stack } = acquisition;
  if (isTimer(acquisition)) return (acquisition as Timer).code;
  return resource.kind === "listener" ? codeOf(referent(callback)) : firstLine(stack);
}

export function siteOf(acquisition: Acquisition): Site {
  const earlier = known.get(acquisition);
  if (earlier) return earlier;
  const { resource, detail } = acquisition;
  const target = ATTACHED.includes(resource.kind) ? targetName(referent(acquisition.target)) : "";
  const key = `${resource.kind} ${clip(detail)} ${target} ${codeBehind(acquisition)}`;
  const followsTarget = target !== "" && !KEPT_BY_LISTENERS.includes(target) && detail !== KEEPS_ITS_TARGET;
  const site = sites.get(key) ?? {
    id: ++lastId,
    key: copyText(key),
    target,
    followsTarget,
    peak: 0,
    fellFrom: 0,
  };
  sites.set(site.key, site);
  known.set(acquisition, site);
  return site;
}
