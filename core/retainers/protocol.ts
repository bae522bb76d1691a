import * as v from "valibot";
import { count, id, listOf, text } from "../protocol/fields.ts";
import { RETENTION_LIMITS as MOST } from "./limits.ts";

/** What the page says of how one growth is retained. Names are as served; `core` reads them through source maps. */

/** A function or class. `place` is the number by which its position can be asked. */
export const Definition = v.object({ name: text, place: id });
export type Definition = v.InferOutput<typeof Definition>;

export const Variable = v.object({
  name: text,
  /** A function that can see it. */
  seenFrom: v.nullable(id),
  scope: v.picklist(["script", "module", "closure"]),
  /** The function whose closure it is in; empty for an anonymous one. */
  within: text,
  /** With the next, a `ScopeHint`. */
  siblings: listOf(text, MOST.siblings),
  lookalikes: count,
});
export type Variable = v.InferOutput<typeof Variable>;

export const Step = v.object({
  /** `start`: a global or an element. `instance`: one that only a callback holds. */
  type: v.picklist(["start", "instance", "variable", "field", "entry", "component", "internals"]),
  /** `window`, `.cache`, `[3]` */
  label: text,
  /** The label with its random suffix. */
  raw: v.optional(text),
  /** Where it leads to an element, the opening tag. */
  markup: v.optional(text),
  variable: v.optional(Variable),
  /** The class or function of what it leads to. */
  definition: v.optional(Definition),
  isFunction: v.optional(v.boolean()),
});
export type Step = v.InferOutput<typeof Step>;

/**
 * A framework's internals, as its user knows them. In the sentences, `{holder}` is the user's own object,
 * `{component}` is the component among `steps`, and where the line that adds is known, `{line}` is " at app.js:12" and `{made}`
 * is " made at app.js:12".
 */
export const Reading = v.object({
  /** The steps from `from` up to `to` are the framework's, and these stand for them. */
  from: count,
  to: count,
  steps: listOf(Step, 2),
  /** "a ref of {component}". Empty where only the path is read. */
  subject: text,
  /** Where the subject is what piles up, rather than the place of a holder. */
  pile: v.nullable(
    v.object({
      /** How many of the steps lead to `{holder}`. */
      holderSteps: count,
      remedy: text,
      /** Functions that came with an entry. The first of the user's stands in where no stack was seen. */
      callbacks: listOf(Definition, MOST.callbacks),
      /** Entries are added while such a function runs, so a stack shows only what set it off. */
      isAddedByCallback: v.boolean(),
    }),
  ),
});
export type Reading = v.InferOutput<typeof Reading>;

export const Kept = v.object({
  /** The nearest ones: tags of removed elements, and the page's classes. */
  tags: listOf(text, MOST.kept),
  classes: listOf(Definition, MOST.kept),
  /** The names of the nearest closures. */
  closures: listOf(text, MOST.closures),
  /** The largest variable that the gained closures capture, if it is large. */
  cargo: v.nullable(Variable),
  /** They were made by several other frames, and keep those. */
  hasFrames: v.boolean(),
  /** The holder is weak, so something else keeps them. */
  weakly: v.boolean(),
  components: listOf(v.object({ directive: id, binding: id }), MOST.components),
});
export type Kept = v.InferOutput<typeof Kept>;

/** A method such as `dispose` on what is kept. */
export const Teardown = v.object({
  method: text,
  definition: Definition,
  /** Null for a plain object. */
  class: v.nullable(Definition),
  /** Null for an object's own method, which cannot be watched. */
  called: v.nullable(v.boolean()),
});
export type Teardown = v.InferOutput<typeof Teardown>;

export const Retention = v.object({
  /** From the root to the holder; empty where no way to it was found. */
  steps: listOf(Step, MOST.steps),
  reading: v.nullable(Reading),
  /** What grows is a number of like objects, rather than one holder's size. */
  multiplies: v.boolean(),
  /** The function or class of what is gained. */
  gained: v.nullable(Definition),
  gainsCallbacks: v.boolean(),
  /** The new functions that some of a holder's entries are, or have as a property. */
  callbacks: listOf(Definition, MOST.callbacks),
  /** The stack that was caught may be that of an entry which has gone again. */
  isStackDoubtful: v.boolean(),
  /** The variables through which each gained closure keeps an earlier one. */
  closureChain: listOf(Variable, MOST.chainLinks),
  kept: Kept,
  /** The nearest kept object's first. The others follow only if that was never called, and they were not either. */
  teardowns: listOf(Teardown, MOST.teardowns),
});
export type Retention = v.InferOutput<typeof Retention>;
