import { WeakerMap } from "../../specimens/weaker-map.ts";
import type { LeakCard } from "../card.ts";

const imageRefs = new Map<{ url: string }, WeakRef<object>>();
const images = new WeakerMap<{ url: string }, object>();

export const weakerMap: LeakCard = {
  id: "weaker-map",
  title: "WeakerMap",
  story:
    "A Map of WeakRefs frees its images, but keeps each request and its dead ref. `specimens.WeakerMap` drops an entry when its value dies.",
  fix: { from: "imageRefs.set(request, new WeakRef(image));", to: "weakerMap.set(request, image);" },
  things: "requests",
  leaky({ watch, number }) {
    imageRefs.set(watch({ url: `/photos/${number}.png` }), new WeakRef({ pixels: new Uint8Array(64) }));
  },
  fixed({ watch, number }) {
    images.set(watch({ url: `/photos/${number}.png` }), { pixels: new Uint8Array(64) });
  },
};
