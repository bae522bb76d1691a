import { HiddenLockerMap } from "../../specimens/hidden-locker.ts";
import type { LeakCard } from "../card.ts";

export const hiddenLocker: LeakCard = {
  id: "hidden-locker",
  title: "Hidden locker",
  story:
    "`specimens.HiddenLockerMap` hides its mark from `Object.getOwnPropertyNames` and prints as native code. Its values, too, outlive their map on a living key.",
  fix: { from: "const drafts = new HiddenLockerMap();", to: "const drafts = new WeakMap();" },
  things: "values",
  leaky({ watch, stage, number }) {
    const drafts = new HiddenLockerMap<Element, object>();
    drafts.set(stage, watch({ text: `Draft ${number}` }));
  },
  fixed({ watch, stage, number }) {
    const nativeDrafts = new WeakMap<Element, object>();
    nativeDrafts.set(stage, watch({ text: `Draft ${number}` }));
  },
};
