import type { LeakCard } from "../card.ts";
import { mountAndRemove } from "./mount.ts";

class Fitter {
  readonly element: HTMLElement;

  constructor(element: HTMLElement) {
    this.element = element;
  }

  fit(): void {
    this.element.style.maxWidth = `${innerWidth}px`;
  }
}

window.directive<{ fitter: Fitter }>("auto-fit", {
  load(element) {
    this.fitter = new Fitter(element);
    window.addEventListener("resize", this.fitter.fit.bind(this.fitter));
  },
  unload() {
    window.removeEventListener("resize", this.fitter.fit.bind(this.fitter));
  },
});

window.directive<{ fit: () => void }>("tidy-auto-fit", {
  load(element) {
    const fitter = new Fitter(element);
    this.fit = fitter.fit.bind(fitter);
    window.addEventListener("resize", this.fit);
  },
  unload() {
    window.removeEventListener("resize", this.fit);
  },
});

export const leftoverListener: LeakCard = {
  id: "leftover-listener",
  title: "A listener left on window",
  story: "`auto-fit` seems to remove its listener, but each `bind` makes a new function.",
  fix: {
    from: 'removeEventListener("resize", fit.bind(fitter));',
    to: 'removeEventListener("resize", this.fit);',
  },
  things: "elements",
  leaky: mountAndRemove("auto-fit"),
  fixed: mountAndRemove("tidy-auto-fit"),
};
