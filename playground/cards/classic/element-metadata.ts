import { make } from "../../page/elements.ts";
import type { LeakCard } from "../card.ts";

const toastMetadata = new Map<Element, { shownAt: number }>();
const weakToastMetadata = new WeakMap<Element, { shownAt: number }>();

export const elementMetadata: LeakCard = {
  id: "element-metadata",
  title: "Metadata on removed elements",
  story: "Each toast leaves the document, and stays in memory as a key of `toastMetadata`.",
  fix: { from: "const toastMetadata = new Map();", to: "const toastMetadata = new WeakMap();" },
  things: "toasts",
  async leaky({ watch, show, number }) {
    const toast = watch(make("div", { class: "toast" }, `Toast ${number}`));
    toastMetadata.set(toast, { shownAt: Date.now() });
    await show(toast);
    toast.remove();
  },
  async fixed({ watch, show, number }) {
    const toast = watch(make("div", { class: "toast" }, `Toast ${number}`));
    weakToastMetadata.set(toast, { shownAt: Date.now() });
    await show(toast);
    toast.remove();
  },
};
