import type { LeakCard } from "../card.ts";

export const wrongCapture: LeakCard = {
  id: "wrong-capture",
  title: "A removal that misses",
  story: "Each menu listens for `scroll` in the capture phase, and removes a listener of the other phase.",
  fix: { from: 'removeEventListener("scroll", close);', to: 'removeEventListener("scroll", close, true);' },
  things: "menus",
  leaky({ watch }) {
    const menu = watch({ isOpen: true });
    const close = (): void => void Object.assign(menu, { isOpen: false });
    addEventListener("scroll", close, true);
    removeEventListener("scroll", close);
  },
  fixed({ watch }) {
    const menu = watch({ isOpen: true });
    const close = (): void => void Object.assign(menu, { isOpen: false });
    addEventListener("scroll", close, true);
    removeEventListener("scroll", close, true);
  },
};
