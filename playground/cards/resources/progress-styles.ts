import { make } from "../../page/elements.ts";
import { HUNT_ONLY, type LeakCard } from "../card.ts";

const sheet = document.head.appendChild(document.createElement("style")).sheet as CSSStyleSheet;

export const progressStyles: LeakCard = {
  id: "progress-styles",
  title: "A style rule for each value",
  story: "Each width of a progress bar gets a class of its own, as CSS-in-JS libraries make them.",
  fix: { from: "sheet.insertRule(ruleFor(width));", to: "bar.style.width = width;" },
  things: "widths",
  needsHunt: HUNT_ONLY,
  async leaky({ show, count, number }) {
    sheet.insertRule(`.bar-${number} { width: ${number}px }`);
    const bar = make("div", { class: `bar-${number}` }, "▬");
    await show(bar);
    bar.remove();
    count(sheet.cssRules.length);
  },
  async fixed({ show, count, number }) {
    const bar = make("div", { style: `width: ${number}px` }, "▬");
    await show(bar);
    bar.remove();
    count(0);
  },
};
