import type { Step } from "@puppeteer/replay";

/* One gesture gives many events: each keystroke is a change, and a double click comes after two clicks. */

function isAtSamePlace(a: Step, b: Step): boolean {
  // The last selector is the element's path, which stays while its text changes.
  const placeOf = (step: Step): string =>
    JSON.stringify(["frame" in step && step.frame, "selectors" in step && step.selectors.at(-1)]);
  return placeOf(a) === placeOf(b);
}

function isLike(a: Step | undefined, b: Step, type: string = b.type): a is Step {
  return a?.type === type && isAtSamePlace(a, b);
}

/** How far typing or scrolling has got. */
function extentOf(step: Step): number {
  if (step.type === "scroll") return (step.x ?? 0) + (step.y ?? 0);
  return step.type === "change" ? step.value.length : 0;
}

/** Typing and then deleting stay two steps, as do scrolling down and up, or the cycle would do nothing. */
function continues(next: Step, last: Step, before: Step | undefined): boolean {
  const start = isLike(before, next) ? extentOf(before) : 0;
  if ((extentOf(last) - start) * (extentOf(next) - extentOf(last)) < 0) return false;
  if (next.type !== "change" || last.type !== "change") return next.type === "scroll";
  return next.value.startsWith(last.value) || last.value.startsWith(next.value);
}

export function withStep(steps: readonly Step[], next: Step): Step[] {
  const [before, last] = [steps.at(-2), steps.at(-1)];
  if (next.type === "doubleClick" && isLike(before, next, "click") && isLike(last, next, "click")) {
    return [...steps.slice(0, -2), next];
  }
  return [...(isLike(last, next) && continues(next, last, before) ? steps.slice(0, -1) : steps), next];
}
