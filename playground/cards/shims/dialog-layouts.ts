import { PairPropertyMap } from "../../specimens/pair-property.ts";
import type { LeakCard } from "../card.ts";

export const pairProperty: LeakCard = {
  id: "pair-property",
  title: "A [key, value] property",
  story:
    "`specimens.PairPropertyMap` keeps the pair on the key. That frees a dropped key, but here the maps are dropped and the key lives on, with all their values.",
  fix: { from: "const layouts = new PairPropertyMap();", to: "const layouts = new WeakMap();" },
  things: "values",
  leaky({ watch, stage, number }) {
    const layouts = new PairPropertyMap<Element, object>();
    layouts.set(stage, watch({ dialog: number, columns: [120, 240] }));
  },
  fixed({ watch, stage, number }) {
    const nativeLayouts = new WeakMap<Element, object>();
    nativeLayouts.set(stage, watch({ dialog: number, columns: [120, 240] }));
  },
};
