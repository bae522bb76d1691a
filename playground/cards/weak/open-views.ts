import { WeakerSet } from "../../specimens/weaker-set.ts";
import type { LeakCard } from "../card.ts";

const openViews = new Set<{ route: string }>();
const weakOpenViews = new WeakerSet<{ route: string }>();

export const weakerSet: LeakCard = {
  id: "weaker-set",
  title: "WeakerSet",
  story:
    "`openViews` has to be listed, which a WeakSet cannot be. `specimens.WeakerSet` can, and holds nothing.",
  fix: { from: "const openViews = new Set();", to: "const openViews = new WeakerSet();" },
  things: "views",
  leaky({ watch, number }) {
    openViews.add(watch({ route: `/inbox/${number}` }));
  },
  fixed({ watch, number }) {
    weakOpenViews.add(watch({ route: `/inbox/${number}` }));
  },
};
