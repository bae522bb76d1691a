import { changesElements, controlOf } from "./elements.ts";
import { withModifiers } from "./keyboard-steps.ts";
import { selectorsOf } from "./selectors.ts";
import type { Tape } from "./tape.ts";

const BUTTONS = ["primary", "auxiliary", "secondary"];
const DRAG_PIXELS = 12;
const SCROLL_AFTER_WHEEL_MS = 1_000;
/** A pointer that leaves sooner was only passing. */
const LEAST_HOVER_MS = 300;

function isOnScrollbar({ offsetX, offsetY }: MouseEvent, target: Element): boolean {
  const { clientWidth, clientHeight, scrollWidth, scrollHeight } = target;
  if (clientWidth === 0) return false;
  return (
    (scrollHeight > clientHeight && offsetX > clientWidth) ||
    (scrollWidth > clientWidth && offsetY > clientHeight)
  );
}

function clickStep(type: string, event: MouseEvent, target: Element): object {
  const control = controlOf(target);
  const { left, top } = control.getBoundingClientRect();
  return {
    type,
    selectors: selectorsOf(control),
    offsetX: Math.round(event.clientX - left),
    offsetY: Math.round(event.clientY - top),
    ...(event.button > 0 && { button: BUTTONS[event.button] }),
  };
}

/** A click is noted as the button goes down: by the time it is up, the page may have replaced its target. */
export function recordClicksAndScrolls(tape: Tape): void {
  let pressed: MouseEvent | null = null;
  let scrollsUntil = 0;
  tape.listen("pointerdown", (event, target) => {
    if (isOnScrollbar(event, target)) scrollsUntil = Infinity;
    else if (
      event.button < BUTTONS.length &&
      !target.closest("select, input[type=file], input[type=range]")
    ) {
      pressed = event;
      tape.add(...withModifiers(event, [clickStep("click", event, target)]));
    }
  });
  tape.listen("pointerup", ({ clientX, clientY }) => {
    if (pressed && Math.hypot(clientX - pressed.clientX, clientY - pressed.clientY) > DRAG_PIXELS)
      tape.omit("drag");
    pressed = null;
    scrollsUntil = 0;
  });
  tape.listen("dragstart", () => tape.omit("drag"));
  tape.listen("dblclick", (event, target) => tape.add(clickStep("doubleClick", event, target)));
  tape.listen("wheel", ({ timeStamp }) => {
    scrollsUntil = timeStamp + SCROLL_AFTER_WHEEL_MS;
  });
  // The page's own scrolling is no step: it will happen again by itself.
  tape.listen("scroll", ({ timeStamp }, target) => {
    if (timeStamp > scrollsUntil) return;
    const selectors = target === document.documentElement ? undefined : selectorsOf(target);
    const [x, y] = selectors ? [target.scrollLeft, target.scrollTop] : [scrollX, scrollY];
    tape.add({ type: "scroll", selectors, x, y });
  });
}

/** A hover is a step where the pointer rests on an element, and the page answers, as with a tooltip. */
export function recordHovers(tape: Tape): void {
  let hover: { control: Element; since: number; selectors?: string[][] } | null = null;
  let last: Element | null = null;
  const leave = (now: number): void => {
    if (hover?.selectors && now - hover.since >= LEAST_HOVER_MS)
      tape.add({ type: "hover", selectors: hover.selectors });
    hover = null;
  };
  // Not `pointerover`, which also comes when the page changes under a resting pointer.
  tape.listen("pointermove", ({ timeStamp }, target) => {
    const control = controlOf(target);
    if (control === last) return;
    leave(timeStamp);
    last = control;
    if (!control.matches("html, body")) hover = { control, since: timeStamp };
  });
  tape.listen("pointerout", ({ timeStamp, relatedTarget }) => {
    if (relatedTarget) return;
    leave(timeStamp);
    last = null;
  });
  tape.listen("pointerdown", ({ timeStamp }) => leave(timeStamp));
  tape.listen("keydown", ({ timeStamp }) => leave(timeStamp));
  const observer = new MutationObserver((records) => {
    if (hover?.control.isConnected && records.some(changesElements))
      hover.selectors ??= selectorsOf(hover.control);
  });
  observer.observe(document, { childList: true, subtree: true });
  tape.signal.addEventListener("abort", () => {
    leave(performance.now());
    observer.disconnect();
  });
}
