import { gcEpoch } from "../base/gc-epoch.ts";
import { deref, min } from "../base/intrinsics.ts";
import { isWeakKind } from "../collections/readers.ts";
import { isConnected } from "../values/nodes.ts";
import { type Binding, findBinding, LOADED, UNLOADED } from "./bindings.ts";
import type { Case, FaultTally } from "./fault-tally.ts";
import { type Holding, isActive } from "./holdings.ts";

/** Whether it keeps something running or alive. A weak collection's entry does not. */
function isLeftover(holding: Holding): boolean {
  const { kind, tracked, isLate } = holding;
  return kind !== "collection" && !isLate && !(tracked && isWeakKind(tracked.site.kind)) && isActive(holding);
}

function target<T extends WeakKey>(ref: WeakRef<T> | undefined): T | undefined {
  return ref && deref(ref);
}

/** The binding that has since taken this one's place on its element. */
function successorOf(binding: Binding, element: Node | undefined): Binding | undefined {
  const latest = element && findBinding(binding.directive, element, binding.slot);
  return latest === binding ? undefined : latest;
}

/** A scope that should have died with its binding, and lives. */
function survivingScope(binding: Binding, successor: Binding | undefined): object | undefined {
  const scope = binding.directive.ownsScope || !binding.element ? target(binding.scope) : undefined;
  return scope === target(successor?.scope) ? undefined : scope;
}

/** It is loaded, and its element has left the document. */
export function isOrphaned(binding: Binding): boolean {
  if (binding.state !== LOADED || !binding.element) return false;
  const element = deref(binding.element);
  return !element || !(isConnected(element) || binding.directive.adapter.isParked?.(binding, element));
}

/** Nothing of it is left that a later inspection could judge differently. */
export function isSpent(binding: Binding): boolean {
  const element = target(binding.element);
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

function caseOf(binding: Binding, kind: Case["kind"], element: Node | undefined): Case {
  const outlived = collectionsOutlived(binding);
  // Being alive is the only evidence for these, and garbage does now and then outlive one collection.
  const isRecent =
    outlived === 1 && (kind === "observer" || kind === "retained-element" || kind === "retained-scope");
  return { kind, binding: binding.id, certain: outlived > 0, isRecent, sample: binding.label, element };
}

function examineLoaded(binding: Binding, element: Node | undefined, tally: FaultTally): void {
  if (!isOrphaned(binding)) {
    if (binding.overAtEpoch !== null) binding.isCached = true;
    binding.overAtEpoch = null;
    return;
  }
  const holding = binding.holdings?.findLast(isLeftover);
  const fault = caseOf(binding, "missing-unload", element);
  if (!(holding || binding.cleansUp) || (element && binding.isCached)) return;
  fault.certain ||= !element;
  // A framework's own bookkeeping makes entries too, so a line that registers a clean-up says more.
  const { cleanupStack } = binding.directive;
  const blamed = cleanupStack === null ? holding : undefined;
  fault.stack = blamed?.stack ?? cleanupStack;
  fault.detail = blamed?.kind;
  tally.add(fault);
}

function examineUnloaded(binding: Binding, element: Node | undefined, tally: FaultTally): void {
  const successor = successorOf(binding, element);
  const isBack = element !== undefined && isConnected(element);
  binding.holdings?.forEach((holding) => {
    const { kind, label, stack, tracked } = holding;
    if (kind === "collection" || !isLeftover(holding)) return;
    // What only its first load starts is still in use once a moved element has loaded again.
    const startsAnew = successor?.holdings?.some((each) => each.kind === kind);
    if (isBack && (successor ? !startsAnew : binding.directive.isSilent)) return;
    const variant = tracked?.id ?? (kind === "interval" ? undefined : label);
    tally.add({ ...caseOf(binding, kind, element), stack, detail: label, site: tracked?.site.id, variant });
  });
  if (element && !successor) {
    if (!isBack && !binding.isCached) tally.add(caseOf(binding, "retained-element", element));
  } else if (binding.directive.ownsScope && survivingScope(binding, successor)) {
    tally.add(caseOf(binding, "retained-scope", undefined));
  }
}

/** Adds a binding's faults to the tally. */
export function examine(binding: Binding, tally: FaultTally): void {
  const element = target(binding.element);
  if (binding.state === LOADED) examineLoaded(binding, element, tally);
  else if (binding.state === UNLOADED) examineUnloaded(binding, element, tally);
}
