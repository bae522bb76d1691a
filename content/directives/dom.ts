import { type AnyFunction, bare, getterOf, root, uncurry } from "../base/intrinsics.ts";
import { nodeType } from "../values/brands.ts";

const FRAGMENT_NODE = 11;
const COMPOSED = bare({ composed: true });

const getRootNode = uncurry(root.Node?.prototype.getRootNode as AnyFunction);
const hostOf = getterOf<Element>(root.ShadowRoot?.prototype, "host");
const parentElement = getterOf<Element | null>(root.Node?.prototype, "parentElement");

export const parentNode = getterOf<Node | null>(root.Node?.prototype, "parentNode");
export const bodyOf = getterOf<HTMLElement | null>(root.Document?.prototype, "body");
/** The native `addEventListener`, taken before it is wrapped. */
export const listen: (target: unknown, type: string, listener: AnyFunction, capture?: boolean) => void =
  uncurry(EventTarget.prototype.addEventListener as AnyFunction);

/** The top of a node's tree, beyond any shadow roots. */
export function rootOf(node: Node): Node {
  return getRootNode(node, COMPOSED);
}

/** The parent element, or the host at the top of a shadow root. */
export function ancestorOf(node: Node): Element | null {
  const element = parentElement(node);
  if (element) return element;
  const parent = parentNode(node);
  // A plain fragment is its own root, and has no host.
  return parent && nodeType(parent) === FRAGMENT_NODE && rootOf(parent) !== parent ? hostOf(parent) : null;
}
