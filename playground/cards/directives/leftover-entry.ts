import type { LeakCard } from "../card.ts";
import { mountAndRemove } from "./mount.ts";

const openTooltips = new Map<Element, unknown>();

window.directive("tooltip", {
  load(element, options) {
    openTooltips.set(element, options);
    element.title = "A tooltip";
  },
  unload(element) {
    element.title = "";
  },
});

window.directive("tidy-tooltip", {
  load(element, options) {
    openTooltips.set(element, options);
    element.title = "A tooltip";
  },
  unload(element) {
    element.title = "";
    openTooltips.delete(element);
  },
});

export const leftoverEntry: LeakCard = {
  id: "leftover-entry",
  title: "An entry left in a Map",
  story: "`tooltip` puts its element in `openTooltips` on load, and does not take it out.",
  fix: { to: "openTooltips.delete(element);" },
  things: "elements",
  leaky: mountAndRemove("tooltip"),
  fixed: mountAndRemove("tidy-tooltip"),
};
