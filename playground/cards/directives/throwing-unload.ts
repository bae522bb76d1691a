import type { LeakCard } from "../card.ts";
import { mountAndRemove } from "./mount.ts";

const charts: Element[] = [];

window.directive("chart", {
  load: (element) => void charts.push(element),
  unload(element) {
    (element.parentElement as Element).classList.remove("has-chart");
    charts.splice(charts.indexOf(element), 1);
  },
});

window.directive("tidy-chart", {
  load: (element) => void charts.push(element),
  unload(element) {
    element.parentElement?.classList.remove("has-chart");
    charts.splice(charts.indexOf(element), 1);
  },
});

export const throwingUnload: LeakCard = {
  id: "throwing-unload",
  title: "Unload throws",
  story: "A removed element has no parent, so `chart` throws before it reaches its clean-up.",
  fix: {
    from: "element.parentElement.classList.remove(…);",
    to: "element.parentElement?.classList.remove(…);",
  },
  things: "charts",
  leaky: mountAndRemove("chart"),
  fixed: mountAndRemove("tidy-chart"),
};
