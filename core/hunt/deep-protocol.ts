import * as v from "valibot";
import { count, id, listOf, text } from "../protocol/fields.ts";
import { MAX_STACK_CHARACTERS, NATIVE_KINDS } from "../protocol/wire.ts";
import { MOST_CYCLES, MOST_RETAINED_COLLECTIONS, SCAN_LIMITS, type ScanLimit } from "./limits.ts";

/** One holder that gains entries, or a family of like objects that gains members. */
export const Shape = v.picklist([
  ...NATIVE_KINDS,
  "Array",
  "Object",
  "list",
  "closure",
  "instance",
  "element",
]);
export type Shape = v.InferOutput<typeof Shape>;

/** What was made during the hunt and can be reached from a growth's entries or members. */
export const Retained = v.object({
  objects: count,
  /** Removed elements, and how many references away the nearest one is. */
  elements: count,
  elementDepth: count,
  /** Instances of the page's classes, and closures. */
  behaving: count,
  /** The commonest class names, and tags as `<div>`. */
  commonest: listOf(v.object({ label: text, count }), 10),
  /** The probe's ids of the collections among them. */
  collections: listOf(id, MOST_RETAINED_COLLECTIONS),
});
export type Retained = v.InferOutput<typeof Retained>;

export const HolderPath = v.object({
  /** `window.jQuery.cache`, `listeners.change` */
  expression: text,
  /** The variable that it starts with and where that lives: "in the closure of createStore". */
  variable: v.nullable(v.object({ name: text, scope: text })),
  /** Its end, fit to name the holder: `jQuery.cache`. */
  name: text,
});
export type HolderPath = v.InferOutput<typeof HolderPath>;

/** How the page handed a callback to the browser. `label` reads "resize on window", "500 ms" or "ResizeObserver". */
export const Registration = v.object({
  by: v.picklist(["listener", "interval", "timeout", "observer"]),
  label: text,
});
export type Registration = v.InferOutput<typeof Registration>;

const others = listOf(v.pipe(count, v.maxValue(SCAN_LIMITS.growths)), SCAN_LIMITS.growths);

export const DeepGrowth = v.object({
  shape: Shape,
  /** Each cycle puts a larger copy in its place. */
  replaced: v.boolean(),
  sizes: listOf(count, MOST_CYCLES + 1),
  /** A family's class, function or tag name. */
  label: text,
  path: v.nullable(HolderPath),
  registration: v.nullable(Registration),
  /** The printed stack that adds entries, or that registers the callbacks. */
  stack: v.pipe(v.string(), v.maxLength(MAX_STACK_CHARACTERS)),
  samples: listOf(text, 5),
  /** For a holder: the probe's handle, and its id if the probe tracks it. */
  handle: v.nullable(id),
  instance: v.nullable(id),
  retained: Retained,
  /** Other growths, by position: those that keep its members or weak keys alive, */
  heldBy: others,
  /** and those that keep the same objects as it does, or grow in step beside it. */
  sharesWith: others,
});
export type DeepGrowth = v.InferOutput<typeof DeepGrowth>;

const limitNames = Object.keys(SCAN_LIMITS) as ScanLimit[];

export const Conclusion = v.object({
  growths: listOf(DeepGrowth, SCAN_LIMITS.growths),
  limitsPassed: listOf(v.picklist(limitNames), limitNames.length),
});
export type Conclusion = v.InferOutput<typeof Conclusion>;

/**
 * The scan runs in the page, and stops whenever it needs what only a debugger can do. `heap`: every object.
 * `proxies`: which of the wanted objects are Proxies. `slots`: the wanted objects' hidden slots.
 */
export const Need = v.picklist(["heap", "proxies", "slots"]);
export type Need = v.InferOutput<typeof Need>;

export const ScanStep = v.union([v.object({ need: Need }), v.object({ result: v.unknown() })]);
export type ScanStep = v.InferOutput<typeof ScanStep>;

/** A hidden slot of the wanted object at `owner`. `name` is as the debugger has it: `[[Scopes]]`, `#field`. */
export interface Slot {
  owner: number;
  name: string;
}

/** The answer to `slots`. The slots' values follow it as further arguments. */
export interface OpenedSlots {
  slots: Slot[];
  /** The wanted functions that are Keyhole's own. */
  ours: number[];
}

export type ScanTask = "baseline" | "measure" | "conclude";

/** The page's side of a deep scan. */
export interface PageScan {
  /** The probe's handle for this object. */
  handle(): number;
  start(task: ScanTask): ScanStep;
  resume(answer: unknown[]): ScanStep;
  wanted(): object[];
  /** Undoes every change to the page and lets go of everything. */
  release(): void;
}
