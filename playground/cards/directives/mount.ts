import { make } from "../../page/elements.ts";
import type { Step } from "../card.ts";

/** A step that shows an element with this attribute and removes it, so that its directive loads and unloads. */
export function mountAndRemove(attribute: string): Step {
  return async ({ watch, show, number }) => {
    const element = watch(make("div", { [attribute]: `id: ${number}` }, `#${number}`));
    await show(element);
    element.remove();
  };
}
