import { List, listFrom, SafeWeakMap } from "../../base/containers.ts";
import { gcEpoch } from "../../base/gc-epoch.ts";
import { bare, quietly, root } from "../../base/intrinsics.ts";
import { referent } from "../../base/weak-refs.ts";
import { parentNode } from "../../directives/dom.ts";
import { identify, identityOf } from "../../values/handles.ts";
import { isConnected, isElement, nodeName, tagOf } from "../../values/nodes.ts";
import { prototypeNamed } from "../calls.ts";
import { Acquisition, acquire, ledger, type Resource, rationedStack } from "../ledger.ts";
import { memberOf, nativeClass } from "./natives.ts";
import { atHuntEnd, huntAccessor, huntCalls, huntedKey } from "./until-hunt-ends.ts";

/*
 * A MutationObserver tells what entered the document, by whatever means; the wrappers only add the line.
 * An acquisition's `target` is the parent, and its `callback` the node.
 */

const CLASSES = listFrom([
  "Node",
  "Element",
  "HTMLElement",
  "CharacterData",
  "DocumentFragment",
  "ShadowRoot",
  "HTMLSelectElement",
  "HTMLTableElement",
  "HTMLTableSectionElement",
  "HTMLTableRowElement",
]);
const METHODS = listFrom([
  "appendChild",
  "insertBefore",
  "replaceChild",
  "append",
  "prepend",
  "replaceChildren",
  "before",
  "after",
  "replaceWith",
  "insertAdjacentElement",
  "insertAdjacentHTML",
  "insertAdjacentText",
  "setHTMLUnsafe",
  "add",
  "insertRow",
  "insertCell",
]);
const SETTERS = listFrom(["innerHTML", "outerHTML", "textContent", "innerText"]);
const STACKS_PER_PARENT = 20;
const WHOLE_TREE = bare({ childList: true, subtree: true });

const changedParent = memberOf<Node>("MutationRecord", "target");
const addedNodes = memberOf<NodeList>("MutationRecord", "addedNodes");
const lengthOf = memberOf<number>("NodeList", "length");
const rootOf = memberOf<Node>("Node", "getRootNode");
const observe = memberOf("MutationObserver", "observe");
const takeRecords = memberOf<MutationRecord[]>("MutationObserver", "takeRecords");
const disconnect = memberOf("MutationObserver", "disconnect");

/** A hunt collects garbage between its cycles, so an epoch is a cycle or a part of one. */
const stacksTaken = new SafeWeakMap<object, { epoch: number; count: number; last: string }>();

/** A list that is rendered row by row repeats one stack. */
function stackFor(parent: Node, wrapper: object): string {
  const known = stacksTaken.get(parent);
  const taken = known?.epoch === gcEpoch ? known : { epoch: gcEpoch, count: 0, last: "" };
  stacksTaken.set(parent, taken);
  if (taken.count++ < STACKS_PER_PARENT) taken.last = rationedStack(wrapper);
  return taken.last;
}

function insertionOf(node: unknown): Acquisition | undefined {
  const identity = identityOf(node as object);
  return identity === undefined ? undefined : ledger.get(huntedKey(identity));
}

/** What goes into a subtree that has only just entered is counted with that subtree. */
function isInNewSubtree(parent: Node): boolean {
  for (let node: Node | null = parent; node; node = parentNode(node)) {
    if (insertionOf(node)?.epoch === gcEpoch) return true;
  }
  return false;
}

export function isStillInserted({ callback }: Acquisition, parent: Node): boolean {
  const node = referent(callback);
  return !!node && parentNode(node) === parent && isConnected(parent);
}

/** `resourceFor` says as which kind of resource a node counts. */
export function watchInsertions(resourceFor: (tag: string, node: Node, parent: Node) => Resource): void {
  /** Insertions that a custom element's callback came upon before the call that made them had returned. */
  let outerCalls = new List<Acquisition>();
  const note = (records: MutationRecord[], callee?: Node, wrapper?: object): void => {
    for (const record of listFrom(records)) {
      const parent = changedParent(record);
      const nodes = addedNodes(record);
      const count = lengthOf(nodes);
      if (count === 0 || isInNewSubtree(parent)) continue;
      const isBeside =
        callee && callee !== nodes[0] && (parent === parentNode(callee) || !isConnected(callee));
      const isBodyOfTable = parentNode(parent) === callee && nodeName(parent) === "TBODY";
      const stack =
        wrapper && (parent === callee || isBeside || isBodyOfTable) ? stackFor(parent, wrapper) : "";
      for (let index = 0; index < count; index++) {
        const node = nodes[index] as Node;
        const tag = isElement(node) ? tagOf(node) : nodeName(node);
        const insertion = new Acquisition(
          resourceFor(tag, node, parent),
          huntedKey(identify(node)),
          tag,
          parent,
          node,
        );
        insertion.stack = stack;
        acquire(insertion);
        if (wrapper && !stack) outerCalls.push(insertion);
      }
    }
  };
  const observer = new (nativeClass("MutationObserver") as typeof MutationObserver)((records) =>
    quietly(() => note(records)),
  );
  const observed = new SafeWeakMap<object, true>();
  const observeTreeOf = (node: Node): void => {
    const top = rootOf(node);
    if (!observed.has(top)) observe(observer, top, WHOLE_TREE);
    observed.set(top, true);
  };
  const afterChange = (callee: Node, _: unknown, wrapper: object): void => {
    note(takeRecords(observer), callee, wrapper);
    if (!isConnected(callee)) return;
    observeTreeOf(callee);
    for (const insertion of outerCalls) {
      if (referent(insertion.target) === callee) insertion.stack = stackFor(callee, wrapper);
    }
    outerCalls = outerCalls
      .filter(({ stack, epoch }) => stack === "" && epoch === gcEpoch)
      .slice(-STACKS_PER_PARENT);
  };
  observeTreeOf(root.document);
  atHuntEnd(() => disconnect(observer));
  for (const name of CLASSES) {
    for (const method of METHODS) huntCalls(prototypeNamed(name), method, afterChange);
    for (const setter of SETTERS) huntAccessor(prototypeNamed(name), setter, "set", afterChange);
  }
}
