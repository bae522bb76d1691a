import type { LeakCard } from "../card.ts";
import { mountAndRemove } from "./mount.ts";

function showTime(element: Element): void {
  element.textContent = new Date().toLocaleTimeString();
}

window.directive("clock", {
  load(element) {
    setInterval(() => showTime(element), 1_000);
  },
  unload(element) {
    element.textContent = "";
  },
});

window.directive<{ timer: number }>("tidy-clock", {
  load(element) {
    this.timer = window.setInterval(() => showTime(element), 1_000);
  },
  unload(element) {
    element.textContent = "";
    clearInterval(this.timer);
  },
});

export const leftoverInterval: LeakCard = {
  id: "leftover-interval",
  title: "An interval left running",
  story: "Every `clock` goes on ticking after its element is gone.",
  fix: { to: "clearInterval(this.timer);" },
  things: "clocks",
  leaky: mountAndRemove("clock"),
  fixed: mountAndRemove("tidy-clock"),
};
