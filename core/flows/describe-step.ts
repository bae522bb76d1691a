import type { Selector, Step } from "@puppeteer/replay";
import { code } from "../findings/wording.ts";

const LONGEST_QUOTE = 60;

function quote(text: string): string {
  return code(text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE)}…` : text);
}

/** By its text or label where a selector has that. */
function elementName(selectors: readonly Selector[]): string {
  const parts = selectors.map((selector) => [selector].flat().at(-1) ?? "");
  const label = parts
    .map((part) => /^aria\/([^[]+)|^text\/(.+)|\[(?:aria-label|placeholder|title)="(.+)"\]$/s.exec(part))
    .flatMap((match) => match?.slice(1) ?? [])
    .find(Boolean);
  return quote(label ?? (parts[0] ?? "").split(" > ").slice(-2).join(" > "));
}

/** "Click `Save`" */
export function describeStep(step: Step): string {
  switch (step.type) {
    case "click":
      return `${step.button === "secondary" ? "Right-click" : "Click"} ${elementName(step.selectors)}`;
    case "doubleClick":
      return `Double-click ${elementName(step.selectors)}`;
    case "hover":
      return `Hover over ${elementName(step.selectors)}`;
    case "change":
      return step.value === ""
        ? `Clear ${elementName(step.selectors)}`
        : `Enter ${quote(step.value)} in ${elementName(step.selectors)}`;
    case "keyDown":
    case "keyUp":
      return `${step.type === "keyDown" ? "Press" : "Release"} ${quote(step.key === " " ? "Space" : step.key)}`;
    case "scroll":
      return `Scroll ${"selectors" in step ? elementName(step.selectors) : "the page"}`;
    case "navigate":
      return `Go to ${quote(step.url)}`;
    case "setViewport":
      return `Resize to ${step.width} × ${step.height}`;
    case "emulateNetworkConditions":
      return "Throttle the network";
    case "waitForElement":
      return `Wait for ${elementName(step.selectors)}`;
    case "waitForExpression":
      // Whole, since it is code that will run in the page.
      return `Run until true: ${code(step.expression)}`;
    default:
      return quote(step.type === "customStep" ? `customStep ${step.name}` : step.type);
  }
}

/** "Step 3 (Click `Save`)". Steps count from 1, as they stand in the file. */
export function nameStep(step: Step, index: number): string {
  return `Step ${index + 1} (${describeStep(step)})`;
}
