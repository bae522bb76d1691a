import { make } from "../../page/elements.ts";
import { CentralCacheMap } from "../../specimens/central-cache.ts";
import type { LeakCard } from "../card.ts";

const widgetData = new CentralCacheMap<Element, object>();

export const centralCache: LeakCard = {
  id: "central-cache",
  title: "Central cache",
  story:
    "`specimens.CentralCacheMap` works like jQuery 1's `.data`: an id on the element, the value in one cache. The element is freed and its value is orphaned.",
  fix: { to: "widgetData.delete(widget);" },
  things: "values",
  async leaky({ watch, show, number }) {
    const widget = make("div", { class: "widget" }, `Widget ${number}`);
    widgetData.set(widget, watch({ widget: number }));
    await show(widget);
    widget.remove();
  },
  async fixed({ watch, show, number }) {
    const widget = make("div", { class: "widget" }, `Widget ${number}`);
    widgetData.set(widget, watch({ widget: number }));
    await show(widget);
    widgetData.delete(widget);
    widget.remove();
  },
};
