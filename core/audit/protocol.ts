import * as v from "valibot";
import { count, id, listOf, text } from "../protocol/fields.ts";
import { LOOKUP_SIZES, MAX_MARKS } from "./limits.ts";

/** Why an experiment cannot go on. `detail` is what was thrown, or the type that was found. */
export const Problem = v.object({
  kind: v.picklist([
    "expression-threw",
    "collected",
    "not-callable",
    "no-constructor",
    "constructor-threw",
    "not-a-store",
    "shared-instance",
    "method-threw",
    "forgetful",
  ]),
  detail: text,
});
export type Problem = v.InferOutput<typeof Problem>;

export const Opened = v.union([v.object({ handle: id }), v.object({ problem: Problem })]);
export type Opened = v.InferOutput<typeof Opened>;

/** `hidden`: the page's `Object.getOwnPropertyNames` or `getOwnPropertySymbols` leaves it out. */
const Mark = v.object({ name: text, hidden: v.boolean(), enumerable: v.boolean() });

export const Traits = v.object({
  /** False for a set. */
  hasValues: v.boolean(),
  marks: listOf(Mark, MAX_MARKS),
  frozenKey: v.picklist(["works", "throws", "lost"]),
});
export type Traits = v.InferOutput<typeof Traits>;

const Tally = v.pipe(
  v.object({ made: count, freed: count }),
  v.check(({ made, freed }) => made > 0 && freed <= made),
);
export type Tally = v.InferOutput<typeof Tally>;

export const Survival = v.object({
  /** The map lives and its keys are dropped. */
  keys: Tally,
  values: Tally,
  /** The same, with each value referring to its key. */
  cyclicKeys: Tally,
  /** The keys live and their map is dropped. */
  valuesWithMap: Tally,
});
export type Survival = v.InferOutput<typeof Survival>;

const LookupPoint = v.object({
  keys: v.picklist(LOOKUP_SIZES),
  nanoseconds: v.pipe(v.number(), v.minValue(0.001), v.maxValue(1e12)),
});
export type LookupPoint = v.InferOutput<typeof LookupPoint>;

/** It ends early where the time box does. */
const LookupSeries = listOf(LookupPoint, LOOKUP_SIZES.length);

/** Each task of an experiment, with the schema of its result. */
export const tasks = {
  readTraits: Traits,
  /** Fills fresh instances and lets go of what should be freed. */
  plant: v.null(),
  countSurvivors: Survival,
  timeLookups: LookupSeries,
  /** With keys that each have a `name` of their own, which a store of buckets sorts them by. */
  timeNamedLookups: LookupSeries,
  /** Deletes every entry made so far. */
  clean: v.null(),
  /** Cleans, and lets go of the experiment itself. */
  close: v.null(),
};
export type TaskName = keyof typeof tasks;
export type ResultOf<Name extends TaskName> = v.InferOutput<(typeof tasks)[Name]>;

/** A task works in slices: `progress`, from 0 to 1, means "ask again". */
export const SliceReply = v.union([
  v.object({ progress: v.pipe(v.number(), v.minValue(0), v.maxValue(1)) }),
  v.object({ problem: Problem }),
  v.object({ done: v.literal(true), result: v.unknown() }),
]);
export type SliceReply = v.InferOutput<typeof SliceReply>;
