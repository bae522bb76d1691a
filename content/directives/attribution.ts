import { CAPS } from "../../core/protocol/wire.ts";
import { attribution } from "../base/attribution.ts";
import { isAtCap } from "../base/caps.ts";
import { List } from "../base/containers.ts";
import { isObject, lowerCase, quietly, root } from "../base/intrinsics.ts";
import { copyText, stackAt } from "../base/stacks.ts";
import { referent, weakly } from "../base/weak-refs.ts";
import { isWeakKind } from "../collections/readers.ts";
import { recording } from "../collections/recording.ts";
import type { Tracked } from "../collections/tracked.ts";
import { type Acquisition, rationedStack } from "../resources/ledger.ts";
import type { Timer } from "../resources/timers.ts";
import { nodeName } from "../values/nodes.ts";
import { clip, textOf } from "../values/preview.ts";
import { classNameOf } from "../values/reflection.ts";
import { admit, BINDINGS_PER_HOLDING, grow } from "./binding-table.ts";
import { UNLOADED } from "./bindings.ts";
import { locate, running, wantsEntries } from "./callbacks.ts";
import { ownerTag } from "./components.ts";
import { type Holding, inForce, isActive, printOf, release } from "./holdings.ts";

/** A framework's own bookkeeping must leave room for an interval or a listener. */
const RESERVED_HOLDINGS = CAPS.holdings / 3;
const LONGEST_KEY = 200;

function hold(holding: Holding): void {
  const binding = running;
  if (!binding || binding.isRetired) return;
  const { kind, stack, tracked, print } = holding;
  // A framework makes dozens of these in each component's set-up, and they go with the component.
  if (binding.directive.isComponent && tracked && (kind === "collection" || isWeakKind(tracked.site.kind)))
    return;
  const reserved = tracked || kind === "node" || kind === "style-rule" ? RESERVED_HOLDINGS : 0;
  if (binding.isLean && !binding.holdings) admit(binding);
  let holdings = binding.holdings ?? new List<Holding>();
  if (holdings.length + reserved >= CAPS.holdings)
    holdings = holdings.filter((each) => isActive(each) || void release(each));
  binding.holdings = holdings;
  if (isAtCap("holdings", holdings.length + reserved)) return;
  holding.isLate = binding.state === UNLOADED;
  holdings.push(holding);
  if (print) inForce.set(print, holding);
  if (stack !== null) locate(binding.directive, typeof stack === "string" ? stack : stackAt(stack));
  grow(BINDINGS_PER_HOLDING);
}

function targetName(target: object): string {
  if (target === root) return "window";
  if (target === root.document) return "document";
  return quietly(() => lowerCase(nodeName(target))) ?? classNameOf(target);
}

/** "resize on window", "every 500 ms", "ResizeObserver" */
function labelOf(acquisition: Acquisition): string {
  const { resource, detail, target } = acquisition;
  const { delay } = acquisition as Timer;
  if (resource.kind === "listener")
    return `${clip(detail, 100)} on ${targetName(referent(target) as object)}`;
  return resource.kind === "interval" ? `every ${delay} ms` : delay ? `after ${delay} ms` : detail;
}

export function holdResource(acquisition: Acquisition): void {
  const { resource, stack } = acquisition;
  if (running) hold({ kind: resource.kind, label: clip(labelOf(acquisition)), stack, acquisition });
}

export function holdSubscription(subscription: object, wrapper: object): void {
  hold({ kind: "subscription", label: "", stack: rationedStack(wrapper), object: weakly(subscription) });
}

function holdEntry(tracked: Tracked, collection: object, key: unknown, stack: number | null): void {
  // Keeping a symbol or a long string would keep the page's memory.
  if (!running || typeof key === "symbol" || (typeof key === "string" && key.length > LONGEST_KEY)) return;
  hold({
    kind: "entry",
    label: textOf(key, true),
    stack,
    object: weakly(collection),
    tracked,
    key: typeof key === "string" ? copyText(key) : isObject(key) ? weakly(key) : key,
    print: printOf(tracked, key),
  });
}

/** Attributes what gets created or added to the binding whose callback is running. */
export function watchHoldings(): void {
  attribution.owner = () => ownerTag(running);
  attribution.isRunning = () => running !== undefined;
  attribution.wantsEntries = wantsEntries;
  recording.listener = {
    created(tracked) {
      const { className, kind } = tracked.site;
      hold({ kind: "collection", label: className ?? kind, stack: tracked.createdStack, tracked });
    },
    added: holdEntry,
  };
}
