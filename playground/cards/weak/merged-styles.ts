import { WeakArrayMap } from "../../specimens/weak-array-map.ts";
import type { LeakCard } from "../card.ts";

const theme = { color: "teal" };

const mergedStyles = new Map<object[], object>();
const weakMergedStyles = new WeakArrayMap<object>();

export const weakArrayMap: LeakCard = {
  id: "weak-array-map",
  title: "WeakArrayMap",
  story:
    "A Map keyed by `[theme, style]` never hits, since each array is new. `specimens.WeakArrayMap` compares the items, and holds none of them.",
  fix: { from: "const mergedStyles = new Map();", to: "const mergedStyles = new WeakArrayMap();" },
  things: "styles",
  leaky({ watch, number }) {
    const style = watch({ width: number });
    if (!mergedStyles.has([theme, style])) mergedStyles.set([theme, style], { ...theme, ...style });
  },
  fixed({ watch, number }) {
    const style = watch({ width: number });
    if (!weakMergedStyles.has([theme, style])) weakMergedStyles.set([theme, style], { ...theme, ...style });
  },
};
