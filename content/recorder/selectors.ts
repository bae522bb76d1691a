import { isVisible, takesTyping, withAncestors } from "./elements.ts";
import { narrow, textOf } from "./query.ts";

const TEST_ATTRIBUTES = ["data-testid", "data-test", "data-qa", "data-cy"];
const NAMING_ATTRIBUTES = ["aria-label", "name", "placeholder", "title", "href"];
const LONGEST_TEXT = 60;

/** A name that a framework counts up or hashes differs after the next mount or build. */
function isStable(name: string): boolean {
  return /^[a-z][a-z_-]*$/i.test(name) && !/active|focus|hover|open|selected|current|^ng-/i.test(name);
}

function byAttributes(element: Element, names: string[]): string[] {
  return names.flatMap((name) => {
    const value = element.getAttribute(name);
    if (!value || value.length > 200 || /[\n\r\f]/.test(value)) return [];
    return `${CSS.escape(element.localName)}[${name}="${value.replace(/["\\]/g, "\\$&")}"]`;
  });
}

function byIdentity(element: Element): string[] {
  const id = element.getAttribute("id") ?? "";
  return [...byAttributes(element, TEST_ATTRIBUTES), ...(isStable(id) ? [`#${id}`] : [])];
}

function amongSiblings(element: Element): string {
  const classes = [...element.classList].filter(isStable).slice(0, 2);
  const own = [CSS.escape(element.localName), ...classes].join(".");
  const siblings = [...(element.parentNode?.children ?? [])];
  if (siblings.filter((sibling) => sibling.matches(own)).length < 2) return own;
  return `${own}:nth-of-type(${siblings.filter(({ localName }) => localName === element.localName).indexOf(element) + 1})`;
}

/** Within its own document or shadow root, from the nearest ancestor that has an identity. */
function pathOf(element: Element): string {
  const root = element.getRootNode() as Document | ShadowRoot;
  const identity = byIdentity(element).find((css) => root.querySelectorAll(css).length === 1);
  if (identity) return identity;
  const parent = element === document.body ? null : element.parentElement;
  return parent ? `${pathOf(parent)} > ${amongSiblings(element)}` : amongSiblings(element);
}

function hostPaths(element: Element): string[] {
  const root = element.getRootNode();
  return root instanceof ShadowRoot ? [...hostPaths(root.host), pathOf(root.host)] : [];
}

/** Ways to find the element again, the most telling first. */
export function selectorsOf(element: Element): string[][] {
  const root = element.getRootNode();
  const scope = root instanceof ShadowRoot ? [root.host] : null;
  const findsOnlyIt = (part: string): boolean => {
    const [found, another] = narrow(scope, part).filter(isVisible);
    return found !== undefined && !another && withAncestors(found).includes(element);
  };
  const text = takesTyping(element) || element instanceof HTMLSelectElement ? "" : textOf(element);
  const named = [
    ...byIdentity(element),
    ...(text && text.length <= LONGEST_TEXT ? [`text/${text}`] : []),
    ...byAttributes(element, NAMING_ATTRIBUTES),
  ];
  const path = pathOf(element);
  // A dialog's or menu's place among the body's children depends on what was opened before it.
  const tail = path
    .split(" > ")
    .map((_, from, parts) => parts.slice(from).join(" > "))
    .findLast((css) => css.includes(".") && !css.includes('"') && findsOnlyIt(css));
  const hosts = hostPaths(element);
  return [...new Set([...named.filter(findsOnlyIt), tail ?? path, path])].map((part) => [...hosts, part]);
}

/** Each names the address, so that no other link, such as "Sign out", is clicked for having taken its place. */
export function selectorsOfLink(link: Element): string[][] {
  const address = `[href="${CSS.escape(link.getAttribute("href") ?? "")}"]`;
  return [`${pathOf(link)}${address}`, `a${address}`].map((part) => [...hostPaths(link), part]);
}
