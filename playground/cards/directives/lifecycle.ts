import { make } from "../../page/elements.ts";
import type { DemoCard } from "../card.ts";

let fired: string[] = [];

function note(phase: string): (element: HTMLElement) => void {
  return (element) => void fired.push(`${phase} ${element.id}`);
}

window.directive("nested", { load: note("load"), alter: note("alter"), unload: note("unload") });

export const lifecycle: DemoCard = {
  id: "lifecycle",
  title: "A healthy lifecycle",
  story:
    "`nested` matches a tag, an attribute inside it and a class inside that. Loads run parent first, unloads child first. See them on the timeline of the Directives view.",
  async demo({ show }) {
    fired = [];
    const inner = make("span", { id: "class", class: "nested" }, "nested");
    const middle = make("span", { id: "attribute", "data-nested": "width: 100, height: 200" }, inner);
    const outer = make("nested", { id: "tag", size: "1" }, middle);
    await show(outer);
    middle.dataset.nested = "width: 300, height: 200";
    await new Promise((resolve) => setTimeout(resolve, 300));
    outer.remove();
    // Mutations are delivered in a microtask.
    await Promise.resolve();
    return fired.join(", ");
  },
};
