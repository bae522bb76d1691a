import type { LeakCard } from "../card.ts";
import { mountAndRemove } from "./mount.ts";

const themeSubscribers: Element[] = [];

window.directive("themed", {
  load(element) {
    themeSubscribers.push(element);
    element.classList.add("has-theme");
  },
  unload(element) {
    element.classList.remove("has-theme");
  },
});

window.directive("tidy-themed", {
  load(element) {
    themeSubscribers.push(element);
    element.classList.add("has-theme");
  },
  unload(element) {
    element.classList.remove("has-theme");
    themeSubscribers.splice(themeSubscribers.indexOf(element), 1);
  },
});

export const retainedElement: LeakCard = {
  id: "retained-element",
  title: "Unloaded, and still alive",
  story: "`themed` unloads, but its element is still in an array of subscribers.",
  fix: { to: "subscribers.splice(subscribers.indexOf(element), 1);" },
  things: "elements",
  leaky: mountAndRemove("themed"),
  fixed: mountAndRemove("tidy-themed"),
};
