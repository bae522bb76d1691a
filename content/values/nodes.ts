import { type AnyFunction, getterOf, quietly, root, sliceText, uncurry } from "../base/intrinsics.ts";
import { brandOf, nodeType } from "./brands.ts";

const ELEMENT_NODE = 1;
const SHOWN_ATTRIBUTES = 3;
const elementPrototype: Element | undefined = root.Element?.prototype;

export const isConnected = getterOf<boolean>(root.Node?.prototype, "isConnected");
export const nodeName = getterOf<string>(root.Node?.prototype, "nodeName");
export const tagOf = getterOf<string>(elementPrototype, "localName");
export const attributeNames: (element: Element) => string[] = uncurry(
  elementPrototype?.getAttributeNames as AnyFunction,
);
export const attributeOf: (element: Element, name: string) => string | null = uncurry(
  elementPrototype?.getAttribute as AnyFunction,
);
export const elementsByTag = uncurry(root.Document?.prototype.getElementsByTagName as AnyFunction);
export const itemAt = uncurry(root.HTMLCollection?.prototype.item as AnyFunction);
export const animate = uncurry(elementPrototype?.animate as AnyFunction);
export const cancelAnimation = uncurry(root.Animation?.prototype.cancel as AnyFunction);

export function isElement(value: unknown): value is Element {
  return brandOf(value) === "node" && quietly(() => nodeType(value)) === ELEMENT_NODE;
}

export function isDetachedElement(value: unknown): value is Element {
  return isElement(value) && !isConnected(value);
}

/** `<button title="Save">` */
export function openingTag(element: Element): string {
  const names = attributeNames(element);
  let tag = `<${tagOf(element)}`;
  for (let index = 0; index < names.length && index < SHOWN_ATTRIBUTES; index++) {
    const name = names[index] as string;
    const value = attributeOf(element, name) ?? "";
    const shown = value.length > 40 ? `${sliceText(value, 0, 40)}…` : value;
    tag += value === "" ? ` ${name}` : ` ${name}="${shown}"`;
  }
  return tag + (names.length > SHOWN_ATTRIBUTES ? " …>" : ">");
}
