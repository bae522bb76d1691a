import { deref, isObject } from "../../base/intrinsics.ts";
import type { Heap } from "../heap.ts";
import { behindProxies, List, SafeWeakMap, unlisted, weakRef } from "../probe-toolkit.ts";
import type { Undo } from "../wrapping.ts";
import { type Culprit, catchCulprit } from "./culprit.ts";
import { trapProperty } from "./property-trap.ts";

const MOST_LINKINGS = 200;

/** The code that links new nodes to a group's lists. Sound lists use the same class, but their nodes go again. */
export class LinkTrap {
  #linkings = new List<{ node: WeakRef<object>; culprit: Culprit }>();
  readonly #linked = new SafeWeakMap<object, true>();

  /** The first whose node is still there. Ask after a full garbage collection. */
  culprit(): Culprit | undefined {
    this.#linkings = this.#linkings.filter(({ node }) => deref(node));
    return this.#linkings[0]?.culprit;
  }

  watch(member: object, key: PropertyKey, heap: Heap): Undo | null {
    return trapProperty(member, key, { onWrite: (boundary, value) => this.#note(value, boundary, heap) });
  }

  #note(value: unknown, boundary: object, heap: Heap): void {
    const node = isObject(value) && behindProxies(value);
    if (!node || heap.wasSeen(node) || this.#linked.has(node) || this.#linkings.length >= MOST_LINKINGS)
      return;
    this.#linked.set(node, true);
    this.#linkings.push(unlisted({ node: weakRef(node), culprit: catchCulprit(boundary) }));
  }
}
unlisted(LinkTrap.prototype);
