import { getPrototypeOf, isObject } from "../base/intrinsics.ts";
import { matches } from "../base/patterns.ts";
import type { Heap } from "./heap.ts";
import { hasPrivateFields } from "./hidden-slots.ts";
import { List, probe, SafeMap } from "./probe-toolkit.ts";
import { forEachValue } from "./references.ts";
import {
  firstChild,
  hasInternalState,
  isBuiltIn,
  isPromise,
  isRemovedElement,
  isRemovedNode,
  type Kind,
  keysOf,
  kindOf,
  nextSibling,
  nodeLabel,
  pageClassOf,
  parentNode,
  sourceOf,
} from "./reflection.ts";
import { bufferOf, bytesOfBuffer, bytesOfPrimitive, shallowSize } from "./shallow-size.ts";

/** What one object has in sight. Strings are listed and not weighed, since equal ones may be one string. */
export interface Contents {
  /** To objects that were made during the hunt. */
  references: List<object>;
  strings: List<string>;
  heapBytes: number;
}

export interface GraphNode extends Contents {
  bufferBytes: number;
  /** A debugger would show more of its references. */
  isClosed: boolean;
  /** It has some that nothing shows, as a promise's `resolve`, a generator or one of the browser's objects does. */
  hidesReferences: boolean;
  /** A function, or an instance of one of the page's classes. */
  behaves: boolean;
  /** The probe's id of a collection. */
  collection: number | undefined;
  /** Given for a node that is in no document. Only the top of a new tree has its `treeSize`. */
  removed: { tag: string | undefined; treeSize: number } | undefined;
}

const LARGEST_TREE = 100_000;
/** The debugger does not show what an arrow function knows as `this`. */
const ARROW_WITH_THIS = /^(?:async\s*)?(?:\([^()]*\)|[\w$]+)\s*=>.*\bthis\b/s;

/** Reads each object once. In a real leak dozens of growths keep the same view. It holds them, so it lasts one task. */
export class ObjectGraph {
  readonly #nodes = new SafeMap<object, GraphNode>();
  readonly #behavesByPrototype = new SafeMap<object | null, boolean>();
  readonly #heap: Heap;

  constructor(heap: Heap) {
    this.#heap = heap;
  }

  has(value: object): boolean {
    return this.#nodes.has(value);
  }

  /** `value` must have been vetted, and be no Proxy. */
  nodeOf(value: object): GraphNode {
    let node = this.#nodes.get(value);
    if (!node) {
      node = this.#read(value);
      this.#nodes.set(value, node);
    }
    return node;
  }

  contentsOf(owner: object, kind: Kind): Contents {
    const contents: Contents = { references: new List(), strings: new List(), heapBytes: 0 };
    let values = 0;
    forEachValue(owner, kind, (value, key) => {
      values++;
      if (isObject(value)) {
        if (kind !== "function" || key !== "prototype") this.#refer(contents, value);
      } else if (kind === "function") return;
      else if (typeof value === "string") contents.strings.push(value);
      else contents.heapBytes += bytesOfPrimitive(value, kind);
    });
    contents.heapBytes += shallowSize(kind, kind === "Map" ? values / 2 : values);
    return contents;
  }

  #refer({ references }: Contents, to: object): void {
    if (this.#nodes.has(to) || !this.#heap.isOld(to)) references.push(to);
  }

  #read(value: object): GraphNode {
    const kind = kindOf(value);
    const contents = this.contentsOf(value, kind);
    const prototype = getPrototypeOf(value);
    if (kind === "Object" && prototype && this.#heap.wasSeen(prototype)) this.#refer(contents, prototype);
    const buffer = bufferOf(value);
    if (buffer && kind === "opaque") this.#refer(contents, buffer);
    const isFunction = kind === "function";
    const isNative = isFunction && isBuiltIn(value);
    const removed = isRemovedNode(value) ? this.#readRemoved(value, contents) : undefined;
    return {
      references: contents.references,
      strings: contents.strings,
      heapBytes: contents.heapBytes,
      bufferBytes: buffer && kind === "Object" ? bytesOfBuffer(value) : 0,
      isClosed: isFunction ? !isNative : hasPrivateFields(value) || isPromise(value),
      hidesReferences: isFunction
        ? isNative || matches(ARROW_WITH_THIS, sourceOf(value)) !== null
        : !buffer && !removed && hasInternalState(value),
      behaves: isFunction || this.#isOfPageClass(prototype),
      collection: probe.idOf(value),
      removed,
    };
  }

  #isOfPageClass(prototype: object | null): boolean {
    if (!this.#behavesByPrototype.has(prototype))
      this.#behavesByPrototype.set(prototype, pageClassOf(prototype) !== null);
    return this.#behavesByPrototype.get(prototype) as boolean;
  }

  /** One node keeps its whole tree. Those in it that scripts have met may have properties of their own. */
  #readRemoved(node: object, contents: Contents): GraphNode["removed"] {
    const tag = isRemovedElement(node) ? nodeLabel(node) : undefined;
    const parent = parentNode(node);
    if (parent && !this.#heap.isOld(parent)) {
      this.#refer(contents, parent);
      return { tag, treeSize: 0 };
    }
    let treeSize = 0;
    const pending = new List<object>();
    for (let each: object | undefined = node; each && treeSize < LARGEST_TREE; each = pending.pop()) {
      treeSize++;
      if (this.#heap.wasSeen(each) || keysOf(each).length > 0) this.#refer(contents, each);
      for (let child = firstChild(each); child; child = nextSibling(child)) pending.push(child);
    }
    return { tag, treeSize };
  }
}
