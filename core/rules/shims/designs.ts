import type { Shim, ShimDesign } from "../../protocol/shims.ts";

export interface DesignNotes {
  title: string;
  /** What it keeps that a native WeakMap would free, in a few words. */
  leaks: string;
  /** How it stores an entry, and what follows from that. Backticks mark code. */
  explanation: string;
  /** What it is that keeps an entry alive: the map, a cache, or the key. */
  keeper: "map" | "cache" | "key";
}

const ON_KEY =
  "A dropped key is freed with its value, but on a key that lives on, the value outlives its map.";

function onKey(title: string, storage: string): DesignNotes {
  return { title, leaks: "Values outlive their map", explanation: `${storage} ${ON_KEY}`, keeper: "key" };
}

export const DESIGNS: Record<ShimDesign, DesignNotes> = {
  "parallel-arrays": {
    title: "Parallel arrays",
    leaks: "Keeps every key and value",
    explanation:
      "It keeps its keys in an array, so it is not weak: each key and value stays until it is deleted or the map is dropped. Lookups slow down as it fills.",
    keeper: "map",
  },
  buckets: {
    title: "Buckets of arrays",
    leaks: "Keeps every key and value",
    explanation:
      "It sorts its keys into arrays by name, so it is not weak: each key and value stays until it is deleted or the map is dropped.",
    keeper: "map",
  },
  "pair-property": onKey(
    "Property holding [key, value]",
    "It keeps `[key, value]` in a property of the key. That cycle does not keep the key alive.",
  ),
  "value-property": onKey("Property holding the value", "It keeps the value in a property of the key."),
  "hidden-locker": onKey(
    "Hidden locker",
    "It keeps the values of all its maps in one locker on the key, which `Object.getOwnPropertyNames` may be patched to hide.",
  ),
  "hidden-record": onKey(
    "Hidden record",
    "It keeps the values of all its maps in one record on the key, which `Object.getOwnPropertyNames` may be patched to hide.",
  ),
  "value-of": onKey(
    "Replaced valueOf",
    "It replaces the key's `valueOf` with a closure that holds the value, one around the other for each map.",
  ),
  "element-data": onKey("Data on the element", "It keeps an element's data in a property of that element."),
  "central-cache": {
    title: "Id into a central cache",
    leaks: "Keeps values whose key is gone",
    explanation:
      "It writes an id on the key and keeps the value under that id in a cache. The value stays when the key is dropped, and keeps the key too if it refers to it.",
    keeper: "cache",
  },
  unknown: {
    title: "Not known yet",
    leaks: "Not known yet",
    explanation:
      "It replaced a native collection, but has not been seen to store a key. Use it, run a deep scan, or audit it.",
    keeper: "map",
  },
};

/** `_WeakMap_…` for `_WeakMap_8203.1157`: the part of a mark's name that is the same on each load. */
export function markPattern(mark: string): string {
  if (mark.length < 8) return mark;
  // The rest is a run of decimal digits, or else of base 36.
  const stable = /^(?:\D*(?=\d{8})|.*[^a-z\d.](?=[a-z\d.]{8}))/s.exec(mark)?.[0];
  return stable && /[a-z]/i.test(stable) ? `${stable}…` : "…";
}

/** What to call a shim: the global it replaces, its cache, its class, or else its mark. */
export function shimName({ design, replaces, path, name, field, mark }: Shim): string {
  if (replaces) return replaces;
  const reached = path?.replace(/^window\./, "") ?? "";
  // `jQuery` rather than `$`, but `angular.element` rather than a minified name.
  const holder = reached.length > name.length ? reached : name;
  if (design === "central-cache" && holder && field) return `${holder}.${field}`;
  const pattern = mark === undefined ? "…" : markPattern(mark);
  if (design === "central-cache") return name || `${pattern} cache`;
  if (design === "element-data") return holder || pattern;
  return name || (pattern === "…" ? (field ?? "(anonymous)") : pattern);
}
