import * as v from "valibot";
import { count, id, listOf, stackId, text } from "../protocol/fields.ts";
import { MAX_STACK_CHARACTERS, NATIVE_KINDS } from "../protocol/wire.ts";
import { Retention } from "../retainers/protocol.ts";
import {
  CODE_LIMITS,
  LONGEST_PASSING_MS,
  MOST_MEASUREMENTS,
  MOST_PLACED_FUNCTIONS,
  MOST_RETAINED_COLLECTIONS,
  SCAN_LIMITS,
  type ScanLimit,
} from "./limits.ts";
import type { Series } from "./series.ts";

/** What grows: one holder, value or promise; a group of like objects; or the resources that one line acquires. */
export const Shape = v.picklist([
  ...NATIVE_KINDS,
  "Array",
  "Object",
  "string",
  "buffer",
  "wasm",
  "promise",
  "list",
  "closure",
  "instance",
  "node",
  "data",
  "resource",
]);
export type Shape = v.InferOutput<typeof Shape>;

const printedStack = v.pipe(v.string(), v.maxLength(MAX_STACK_CHARACTERS));
const amount = v.pipe(v.number(), v.finite(), v.minValue(0));
/** A growth's position in the conclusion. */
const growthIndex = v.pipe(count, v.maxValue(SCAN_LIMITS.growths));
const growthIndexes = listOf(growthIndex, SCAN_LIMITS.growths);

/** Memory, as far as a script can estimate it. Equal strings may be one or many, so their `repeats` are kept apart. */
export const Footprint = v.object({ heap: amount, buffers: amount, nodes: amount, repeats: amount });
export type Footprint = v.InferOutput<typeof Footprint>;

/** What was made during the hunt and is kept alive by what a growth gained. */
export const Retained = v.object({
  objects: count,
  /** Removed nodes, and how many references away the nearest one is. */
  removedNodes: count,
  nodeDepth: count,
  /** The tags of the removed elements, as `<div>`. */
  tags: listOf(text, 10),
  /** Instances of the page's classes, and closures. */
  behaving: count,
  /** The probe's ids of the collections among them. */
  collections: listOf(id, MOST_RETAINED_COLLECTIONS),
  /** References that could not be followed, so that it may retain more. */
  unfollowed: count,
  /** For each entry or member gained, and the part of that which no earlier growth retains too. */
  footprint: Footprint,
  exclusive: Footprint,
});
export type Retained = v.InferOutput<typeof Retained>;

/** A function of the page, with what the names in it stand for now. */
export const ReadFunction = v.object({
  source: v.pipe(v.string(), v.maxLength(CODE_LIMITS.characters)),
  /** Its position in `Conclusion.locations`. */
  ticket: count,
  values: listOf(
    v.object({
      /** `MAX`, `this.options.limit` */
      path: text,
      number: v.optional(v.pipe(v.number(), v.finite())),
      isInfinite: v.optional(v.boolean()),
      /** For a boolean, null, or what a plain object lacks. */
      isTruthy: v.optional(v.boolean()),
      growth: v.optional(growthIndex),
      /** A library fills the holder when this is added to. */
      isFacade: v.optional(v.boolean()),
      /** Positions in `HolderCode.functions`: of the function that it is, or of the one that computes it. */
      callee: v.optional(count),
      getter: v.optional(count),
    }),
    CODE_LIMITS.values,
  ),
});
export type ReadFunction = v.InferOutput<typeof ReadFunction>;
export type Fact = ReadFunction["values"][number];

/** The code that fills a holder and the timers that mention it, as positions in `functions`. */
export const HolderCode = v.object({
  functions: listOf(ReadFunction, CODE_LIMITS.functions + CODE_LIMITS.formulas),
  /** The function that adds, then its callers. `at` is where in its source the stack passes, and `lead` its sample's. */
  adders: listOf(v.object({ index: count, at: count, lead: text }), CODE_LIMITS.functions),
  timers: listOf(v.object({ index: count, site: id }), CODE_LIMITS.functions),
});
export type HolderCode = v.InferOutput<typeof HolderCode>;

export const DeepGrowth = v.object({
  shape: Shape,
  series: v.pipe(
    v.object({ cycles: listOf(count, MOST_MEASUREMENTS), sizes: listOf(count, MOST_MEASUREMENTS) }),
    v.check(({ cycles, sizes }) => cycles.length === sizes.length),
  ),
  /** Each cycle puts a larger copy in its place. */
  replaced: v.boolean(),
  /** Plain data, of which each action has left the same number. */
  pilesUp: v.boolean(),
  /** Its older members are kept by its newer ones, or the reverse. */
  chained: v.boolean(),
  /** A path from a root to it was found. */
  rooted: v.boolean(),
  /** A group's class, function, tag or first keys; a string's key; the name of a promise's callback. */
  label: text,
  /** The stack that adds, assigns, links or waits, and the component that was running. */
  stack: printedStack,
  owner: stackId,
  /** For a collection that the probe tracks: the stack that added most of what it gained. */
  addStack: stackId,
  /** Where no stack could be taken: a function that assigns it, and its text from the assignment on. */
  assignment: v.nullable(v.object({ ticket: count, text })),
  /** The length of an array that was made with all its slots. */
  capacity: v.nullable(count),
  samples: listOf(text, 5),
  /** The probe's handle for a lasting holder, and its id if the probe tracks it. */
  handle: v.nullable(id),
  instance: v.nullable(id),
  /** The id of a `ResourceSite`. */
  resource: v.nullable(id),
  retained: Retained,
  retention: Retention,
  code: v.nullable(HolderCode),
  /** Other growths: those that keep what it gained alive, */
  retainedBy: growthIndexes,
  /** those that keep the same objects as it does, */
  sharesWith: growthIndexes,
  /** and those that are part of the same object or closure. */
  siblings: growthIndexes,
});
export type DeepGrowth = v.InferOutput<typeof DeepGrowth>;

/** As the debugger gives it, counting from 0. */
export const FunctionLocation = v.object({ scriptId: text, lineNumber: count, columnNumber: count });
export type FunctionLocation = v.InferOutput<typeof FunctionLocation>;

const limitNames = Object.keys(SCAN_LIMITS) as ScanLimit[];

export const Conclusion = v.object({
  growths: listOf(DeepGrowth, SCAN_LIMITS.growths),
  /** How fast the heap's objects grew, without strings and the engine's own data. */
  objectBytesPerCycle: amount,
  /** How long the animations that multiply will run on. */
  animatesForMs: v.pipe(amount, v.maxValue(LONGEST_PASSING_MS)),
  /** A holder fell, and has enough entries left to be leaking beneath those that pass. */
  mayHideLeak: v.boolean(),
  /** Plain data multiplies with the cycles, and no growth was seen to keep it. */
  dataPilesUp: v.boolean(),
  /** Where the functions are defined that the growths name by a ticket. */
  locations: listOf(v.nullable(FunctionLocation), MOST_PLACED_FUNCTIONS),
  limitsPassed: listOf(v.picklist(limitNames), limitNames.length),
});
export type Conclusion = v.InferOutput<typeof Conclusion>;

export const Measurement = v.object({
  /** The heap was listed, which changes how much memory the scan itself takes. */
  surveyed: v.boolean(),
  /** Something skips cycles, and more of them would tell whether it leaks. */
  undecided: v.boolean(),
  /** A holder that was growing is gone, or has lost all that it had gained. */
  emptied: v.boolean(),
  /** The size of all WebAssembly memories. */
  wasmBytes: count,
});
export type Measurement = v.InferOutput<typeof Measurement>;

/** What became of the holders since the last measurement, while no cycle ran. */
export const Recheck = v.object({
  emptied: v.boolean(),
  /** Some lost a part of their entries, and are measured afresh from now on. */
  ebbed: v.boolean(),
});
export type Recheck = v.InferOutput<typeof Recheck>;

/** What is known of the line that fills a holder: the stack that a trap or the probe took, or else the probe's id for it or for its site. */
export const Adder = v.object({
  stack: printedStack,
  addStack: stackId,
  instance: v.nullable(id),
  resource: v.nullable(id),
});
export type Adder = v.InferOutput<typeof Adder>;

/** The served text on both sides of a stack frame's position, by which the scan finds that frame's function. */
export interface CodeSample {
  /** What precedes `before`, also outside the function. */
  lead: string;
  before: string;
  after: string;
}

/**
 * The scan runs in the page, and stops whenever it needs what cannot be had there. `heap`: every object.
 * `proxies`: which of the wanted objects are Proxies. `slots`: the wanted objects' hidden slots.
 * `code`: for each adder, a `CodeSample` of each of its first frames.
 */
export const Need = v.variant("need", [
  v.object({ need: v.picklist(["heap", "proxies", "slots"]) }),
  v.object({ need: v.literal("code"), adders: listOf(Adder, SCAN_LIMITS.growths) }),
]);
export type Need = v.InferOutput<typeof Need>;

export const ScanStep = v.union([Need, v.object({ result: v.unknown() })]);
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
  locations: (FunctionLocation | null)[];
}

export interface MeasureTask {
  name: "measure";
  /** Memory grows that nothing explains, so the scan should spare no effort. */
  searchWidely: boolean;
}

export interface ConcludeTask {
  name: "conclude";
  /** The resource sites that grew. The browser itself keeps those of a root. */
  resources: { id: number; series: Series; isRoot: boolean }[];
}

export interface RecheckTask {
  name: "recheck";
  /** More cycles will follow, whatever the scan finds. */
  goesOn: boolean;
}

export type ScanTask = { name: "baseline" | "reachPile" } | MeasureTask | ConcludeTask | RecheckTask;

/** The page's side of a deep scan. */
export interface PageScan {
  /** The probe's handle for this object. */
  handle(): number;
  start(task: ScanTask): ScanStep;
  resume(answer: unknown[]): ScanStep;
  wanted(): object[];
  /** A function of each of Keyhole's scripts in the page. */
  ownScripts(): object[];
  /** Undoes every change to the page and lets go of everything. */
  release(): void;
}
