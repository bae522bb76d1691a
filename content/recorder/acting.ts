import type { Aim, Point } from "../../core/flows/page-script.ts";
import { changesElements, controlOf, isVisible, takesTyping, withAncestors } from "./elements.ts";

const QUIET_MS = 80;
/** A page that never rests, such as a live feed, is given up on. */
const LONGEST_UNREST_MS = 1_000;

function centreOf(element: Element): Point {
  // A link that wraps has nothing at the centre of its whole box.
  const [box = element.getBoundingClientRect()] = element.getClientRects();
  const middle = (from: number, to: number, most: number): number =>
    (Math.max(from, 0) + Math.min(to, most)) / 2;
  return { x: middle(box.left, box.right, innerWidth), y: middle(box.top, box.bottom, innerHeight) };
}

function elementAt({ x, y }: Point, root: Document | ShadowRoot = document): Element | null {
  const found = root.elementFromPoint(x, y);
  return found?.shadowRoot && found.shadowRoot !== root
    ? (elementAt({ x, y }, found.shadowRoot) ?? found)
    : found;
}

function pointOn(element: Element, offset: Point | null): Point | undefined {
  const { left, top } = element.getBoundingClientRect();
  const control = controlOf(element);
  const labels: Element[] = [...((control as HTMLInputElement).labels ?? [])];
  const reaches = (point: Point): boolean => {
    const hit = elementAt(point);
    // Slotted text counts as its host's, though the click goes to the control around the slot.
    if (hit?.shadowRoot?.contains(control) && control.querySelector("slot")) return true;
    return hit !== null && withAncestors(hit).some((each) => each === control || labels.includes(each));
  };
  return [...(offset ? [{ x: left + offset.x, y: top + offset.y }] : []), centreOf(element)].find(reaches);
}

export function aim(elements: Element[], offset: Point | null): Aim {
  const visible = elements.filter(isVisible);
  const [element] = visible;
  if (!element) {
    if (!elements[0]) return { problem: "was not found" };
    // A menu that CSS opens needs the pointer on its parent.
    const parent = withAncestors(elements[0]).find(isVisible);
    return { problem: "stayed hidden", ...(parent && { hoverAt: centreOf(parent) }) };
  }
  if (controlOf(element).matches(":disabled")) return { problem: "stayed disabled" };
  const inView = visible.map((each) => pointOn(each, offset)).find(Boolean);
  if (!inView) element.scrollIntoView({ block: "center", inline: "center", behavior: "instant" });
  const point = inView ?? pointOn(element, offset);
  if (point) return { point, matches: visible.length, isSelect: element.matches("select") };
  return { problem: `stayed behind <${elementAt(centreOf(element))?.localName ?? "html"}>` };
}

function firstShown(elements: Element[]): Element | undefined {
  return elements.find(isVisible) ?? elements[0];
}

/** Null while the field cannot take the focus. It need not be in reach of the pointer: editors hide theirs. */
export function beginChange(elements: Element[], value: string): "set" | "to type" | null {
  const element = firstShown(elements);
  if (!(element instanceof HTMLElement)) return null;
  element.focus();
  if (!element.matches(":focus")) return null;
  if (takesTyping(element)) {
    if (element.isContentEditable) getSelection()?.selectAllChildren(element);
    else (element as HTMLInputElement).select();
    return "to type";
  }
  // The browser draws a list of options or a date picker itself, out of the reach of input events.
  (element as HTMLSelectElement).value = value;
  for (const type of ["input", "change"])
    element.dispatchEvent(new Event(type, { bubbles: true, composed: true }));
  return "set";
}

export function activate(elements: Element[]): void {
  firstShown(elements)?.dispatchEvent(
    new PointerEvent("click", { bubbles: true, cancelable: true, composed: true }),
  );
}

export function scroll(elements: Element[] | null, { x, y }: Point): void {
  (elements ? firstShown(elements) : window)?.scroll({ left: x, top: y, behavior: "instant" });
}

export function count(elements: Element[], attributes: Record<string, string>): number | null {
  const hasThem = (element: Element): boolean =>
    Object.entries(attributes).every(([name, value]) => element.getAttribute(name) === value);
  return elements.every(hasThem) ? elements.length : null;
}

function isAnimating(): boolean {
  return document.getAnimations().some(({ playState, effect, timeline }) => {
    const { endTime, localTime } = effect?.getComputedTiming() ?? {};
    const endsSoon = Number(endTime) - Number(localTime) < LONGEST_UNREST_MS;
    return playState === "running" && timeline === document.timeline && endsSoon;
  });
}

/** Resolves once no element has come or gone for a moment, and no transition runs. */
export async function untilQuiet(answerMs: number): Promise<void> {
  const deadline = performance.now() + answerMs + LONGEST_UNREST_MS;
  let quietAt = performance.now() + Math.max(answerMs, QUIET_MS);
  const observer = new MutationObserver((records) => {
    if (records.some(changesElements)) quietAt = performance.now() + QUIET_MS;
  });
  observer.observe(document, { childList: true, subtree: true });
  do {
    // By frames, so that a busy page's own work goes first. A hidden page has none.
    await new Promise((resolve) => {
      requestAnimationFrame(() => setTimeout(resolve));
      setTimeout(resolve, LONGEST_UNREST_MS / 4);
    });
    if (isAnimating()) quietAt = Math.max(quietAt, performance.now() + QUIET_MS);
  } while (performance.now() < Math.min(deadline, quietAt));
  observer.disconnect();
}
