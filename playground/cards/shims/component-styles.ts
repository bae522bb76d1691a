import { ComponentMap } from "../../specimens/bucket-map.ts";
import type { LeakCard } from "../card.ts";

const componentStyles = new ComponentMap<object, string>();
const weakComponentStyles = new ComponentMap<object, string>({ WeakMap });

/** A new component on each call, as a higher-order component makes. */
function withBorder(width: number): () => string {
  return function Bordered() {
    return `border: ${width}px solid`;
  };
}

export const componentMap: LeakCard = {
  id: "component-map",
  title: "ComponentMap",
  story:
    "`specimens.ComponentMap` is a BucketMap keyed by components. Those made on the fly pile up in one bucket.",
  fix: { from: "new ComponentMap();", to: "new ComponentMap({ WeakMap });" },
  things: "components",
  leaky({ watch, number }) {
    const component = watch(withBorder(number));
    componentStyles.set(component, component());
  },
  fixed({ watch, number }) {
    const component = watch(withBorder(number));
    weakComponentStyles.set(component, component());
  },
};
