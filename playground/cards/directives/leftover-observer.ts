import type { LeakCard } from "../card.ts";
import { mountAndRemove } from "./mount.ts";

const page = document.documentElement;

function languageCopier(element: HTMLElement): MutationObserver {
  return new MutationObserver(() => element.setAttribute("lang", page.lang));
}

window.directive("localised", {
  load(element) {
    languageCopier(element).observe(page, { attributeFilter: ["lang"] });
  },
  unload(element) {
    element.removeAttribute("lang");
  },
});

window.directive<{ observer: MutationObserver }>("tidy-localised", {
  load(element) {
    this.observer = languageCopier(element);
    this.observer.observe(page, { attributeFilter: ["lang"] });
  },
  unload(element) {
    element.removeAttribute("lang");
    this.observer.disconnect();
  },
});

export const leftoverObserver: LeakCard = {
  id: "leftover-observer",
  title: "An observer left watching",
  story: "`localised` watches the page's language for its element, and never stops.",
  fix: { to: "this.observer.disconnect();" },
  things: "elements",
  leaky: mountAndRemove("localised"),
  fixed: mountAndRemove("tidy-localised"),
};
