import { listFrom } from "../base/containers.ts";
import { gcEpoch } from "../base/gc-epoch.ts";
import { bare, min } from "../base/intrinsics.ts";
import { referent } from "../base/weak-refs.ts";
import { isWeakKind } from "../collections/readers.ts";
import type { Acquisition } from "../resources/ledger.ts";
import type { Listener } from "../resources/listeners.ts";
import { REARMS_OF_A_LOOP, type Timer } from "../resources/timers.ts";
import { isConnected, isDetachedElement } from "../values/nodes.ts";
import { type Binding, findBinding, LOADED, UNLOADED } from "./bindings.ts";
import { labelOf } from "./event-log.ts";
import type { Case, FaultTally } from "./fault-tally.ts";
import { type Holding, isActive, stackOf } from "./holdings.ts";

/** The reader sorts resources into sites, and fills this in. */
export const resourceSites: { idOf?: (acquisition: Acquisition) => number } = bare({});

/** These go with a node or are given back by the browser, and a hunt counts those that pile up. */
const PASSIVE_KINDS = listFrom([
  "collection",
  "node",
  "text",
  "frame",
  "style-rule",
  "style-sheet",
  "font",
  "highlight-range",
  "animation",
  "peer-connection",
  "audio-source",
  "webgl-context",
  "finalization-cell",
  "performance-entry",
]);

/** Whether it keeps something running or alive. A weak collection's entry does not, nor a timer that will end. */
function isLeftover(holding: Holding): boolean {
  const { kind, tracked, isLate, acquisition } = holding;
  if (isLate || PASSIVE_KINDS.includes(kind) || (tracked && isWeakKind(tracked.site.kind))) return false;
  if (((acquisition as Timer | undefined)?.rearms as number) < REARMS_OF_A_LOOP) return false;
  if (kind === "listener") {
    const { once, target } = acquisition as Listener;
    // Nothing tells when a `once` listener has fired, and one on a removed element goes with that.
    if (once || isDetachedElement(referent(target))) return false;
  }
  return isActive(holding);
}

/** The binding that has since taken this one's place on its element. */
function successorOf(binding: Binding, element: Node | undefined): Binding | undefined {
  const latest = element && findBinding(binding.directive, element, binding.slot);
  return latest === binding ? undefined : latest;
}

/** A scope that should have died with its binding, and lives. */
function survivingScope(binding: Binding, successor: Binding | undefined): object | undefined {
  const scope = binding.directive.ownsScope || !binding.element ? referent(binding.scope) : undefined;
  return scope === referent(successor?.scope) ? undefined : scope;
}

/** It is loaded, and its element has left the document. */
export function isOrphaned(binding: Binding): boolean {
  const { state, directive } = binding;
  if (state !== LOADED || !(binding.element || (directive.isComponent && binding.scope))) return false;
  const element = referent(binding.element);
  if (element && isConnected(element)) return false;
  const scope = directive.adapter.isParked && referent(binding.scope);
  return !(scope && directive.adapter.isParked?.(scope as never, element));
}

/** Nothing of it is left that a later inspection could judge differently. */
export function isSpent(binding: Binding): boolean {
  if (
    binding.state < UNLOADED &&
    binding.directive.isComponent &&
    (binding.isLean || referent(binding.scope))
  )
    return false;
  const element = referent(binding.element);
  const successor = successorOf(binding, element);
  return !(
    (element && !successor) ||
    survivingScope(binding, successor) ||
    binding.holdings?.some(isLeftover)
  );
}

/** How many garbage collections have passed since it was first found to be over. */
function collectionsOutlived(binding: Binding): number {
  binding.overAtEpoch = min(binding.overAtEpoch ?? gcEpoch, gcEpoch);
  return gcEpoch - binding.overAtEpoch;
}

/** The last even and the last odd epoch in which a binding was made. */
const busyEpochs = [0, 0];

export function noteBusy(): void {
  busyEpochs[gcEpoch % 2] = gcEpoch;
}

/** Garbage now and then outlives one collection, and two if the page went on rendering while the second ran. */
function collectionsNeeded(): number {
  return busyEpochs[(gcEpoch + 1) % 2] === gcEpoch - 1 ? 3 : 2;
}

function caseOf(binding: Binding, kind: Case["kind"], element: Node | undefined): Case {
  const outlived = collectionsOutlived(binding);
  // Being alive is the only evidence for these.
  const isRecent =
    outlived < collectionsNeeded() &&
    (kind === "observer" ||
      kind === "subscription" ||
      kind === "retained-element" ||
      kind === "retained-scope");
  const visit = binding.directive.isComponent && kind !== "missing-unload" ? binding.visit : undefined;
  const sample = labelOf(binding);
  return { kind, binding: binding.id, certain: outlived > 0, isRecent, sample, element, visit };
}

function examineLoaded(binding: Binding, element: Node | undefined, tally: FaultTally): void {
  if (!isOrphaned(binding)) {
    if (binding.overAtEpoch !== null) binding.isCached = true;
    binding.overAtEpoch = null;
    return;
  }
  const holding = binding.holdings?.findLast(isLeftover);
  const fault = caseOf(binding, "missing-unload", element);
  if (!(holding || binding.cleansUp) || binding.isUnsure || (element && binding.isCached)) return;
  fault.certain ||= !element;
  // A framework's own bookkeeping makes entries too, so a line that registers a clean-up says more.
  const { cleanupStack } = binding.directive;
  const blamed = cleanupStack === null ? holding : undefined;
  fault.stack = (blamed && stackOf(blamed)) ?? cleanupStack;
  fault.detail = blamed?.kind;
  tally.add(fault);
}

function examineUnloaded(binding: Binding, element: Node | undefined, tally: FaultTally): void {
  const successor = successorOf(binding, element);
  const isBack = element !== undefined && isConnected(element);
  binding.holdings?.forEach((holding) => {
    const { kind, label, tracked, effect, acquisition } = holding;
    if (!isLeftover(holding)) return;
    // What only its first load starts is still in use once a moved element has loaded again.
    const startsAnew = successor?.holdings?.some((each) => each.kind === kind);
    if (isBack && (successor ? !startsAnew : binding.directive.isSilent)) return;
    const variant = tracked?.id ?? (kind === "listener" || kind === "observer" ? label : undefined);
    const origin = {
      stack: stackOf(holding),
      site: tracked?.site.id,
      resource: acquisition && resourceSites.idOf?.(acquisition),
      effect,
    };
    tally.add({ ...caseOf(binding, kind as Case["kind"], element), ...origin, detail: label, variant });
  });
  if (element && !successor) {
    if (!isBack && !binding.isCached) tally.add(caseOf(binding, "retained-element", element));
  } else if (binding.directive.ownsScope && survivingScope(binding, successor)) {
    tally.add(caseOf(binding, "retained-scope", undefined));
  }
}

/** Adds a binding's faults to the tally. */
export function examine(binding: Binding, tally: FaultTally): void {
  const element = referent(binding.element);
  if (binding.state === LOADED) examineLoaded(binding, element, tally);
  else if (binding.state === UNLOADED) examineUnloaded(binding, element, tally);
}
