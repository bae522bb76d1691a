import * as v from "valibot";
import { EVENT_FIELDS, MAX_EVENT_ROWS, MAX_SCRIPTS, MAX_URL_CHARACTERS } from "./directives-limits.ts";
import { count, id, listOf, method, type NoParams, stackId, text, time } from "./fields.ts";
import { ResourceKind } from "./resources.ts";
import { Preview } from "./values.ts";
import { CAPS, MAX_PAGE_ROWS } from "./wire.ts";

export const FRAMEWORKS = [
  "CornerJS",
  "Custom elements",
  "Stimulus",
  "Alpine",
  "Vue",
  "AngularJS",
  "React",
  "Angular",
  "Svelte",
] as const;
export const Framework = v.picklist(FRAMEWORKS);
export type Framework = v.InferOutput<typeof Framework>;

/** A framework that the page shows no sign of has no status. */
export const AdapterStatus = v.object({
  framework: Framework,
  /** `unseen`: it is in the page, in a set-up that cannot be watched. `failed`: the adapter turned itself off. */
  state: v.picklist(["watching", "unseen", "failed"]),
  /** For the last two, a sentence that says why. */
  message: v.nullable(text),
});
export type AdapterStatus = v.InferOutput<typeof AdapterStatus>;

/** An `AdapterStatus` as the probe sends it. `detail` is the error, the unseen element's name, or a version. */
export const AdapterReport = v.object({
  framework: Framework,
  state: AdapterStatus.entries.state,
  detail: text,
});
export type AdapterReport = v.InferOutput<typeof AdapterReport>;

export const Phase = v.picklist(["load", "alter", "unload"]);
export type Phase = v.InferOutput<typeof Phase>;

/** What tied a directive to an element. `template`: a render function did, leaving nothing in the DOM. */
export const Match = v.picklist(["tag", "attribute", "class", "comment", "template", "scope"]);
export type Match = v.InferOutput<typeof Match>;

/** What a binding's callback can start or add. */
export const HoldingKind = v.picklist([...ResourceKind.options, "subscription", "entry", "collection"]);
export type HoldingKind = v.InferOutput<typeof HoldingKind>;

/** The bindings of one directive that went wrong in one way. */
export const Fault = v.object({
  kind: v.picklist([
    "missing-unload",
    "retained-element",
    "retained-scope",
    "double-load",
    "stray-unload",
    "error",
    // Left behind by an unload:
    ...ResourceKind.options,
    "subscription",
    "entry",
  ]),
  count,
  /** Further cases, which a garbage collection may yet clear. */
  doubtful: count,
  /** The part of `count` that has outlived so few collections that another may yet clear it. */
  recent: v.optional(count),
  /** How many separate detached trees the rest are in; one cached view is one. For a component, how many visits. */
  trees: v.optional(count),
  /** The offending line. */
  stack: stackId,
  /** The error's message, or what was left behind: "resize on window". */
  detail: v.nullable(text),
  /** For entries, the collection that has them. */
  site: v.nullable(id),
  /** For a resource, the site that counts those of its line. */
  resource: v.optional(id),
  /** The effect that started it, where that returned no clean-up. */
  effect: v.optional(stackId),
  /** Where that effect is, in words: "line 11". The session adds it. */
  effectAt: v.optional(text),
  /** A few of the elements. */
  samples: listOf(text, 5),
});
export type Fault = v.InferOutput<typeof Fault>;

export const DirectiveSummary = v.object({
  id,
  /** As it is written in markup: `x-row`, `v-focus`, `my-card`. */
  name: text,
  framework: Framework,
  /** Where it was registered. Where that cannot be seen, a line of its callback, or null until one is seen. */
  stack: stackId,
  /** It comes with the framework. */
  builtIn: v.boolean(),
  /** A component, or one of Angular's directives. Its `stack` is a function's print, not a call's stack. */
  isComponent: v.optional(v.boolean()),
  /** For a component from a dependency, the package, or "" where that cannot be told. The session adds it. */
  library: v.optional(text),
  /** A hot update has replaced its code. The session adds it. */
  isReplaced: v.optional(v.boolean()),
  loads: count,
  alters: count,
  unloads: count,
  errors: count,
  /** Bindings that have loaded and not unloaded, less those whose element was collected. */
  live: count,
  /** Bindings of which the adapter lost sight, and which raise no fault. */
  lost: v.optional(count),
  /** Milliseconds spent in its callbacks. */
  duration: time,
  faults: listOf(Fault, CAPS.faults),
});
export type DirectiveSummary = v.InferOutput<typeof DirectiveSummary>;

/** Options as text, a line for each: `name: value`. A single value has the name `value`. */
const optionLines = v.nullable(v.pipe(v.string(), v.maxLength(1_000)));

export const LoggedEvent = v.object({
  phase: Phase,
  /** When the callback began, and how many milliseconds it took. */
  at: time,
  duration: time,
  directive: id,
  /** Each load has a binding of its own, and so has an unload without a load. An alter may precede the load. */
  binding: id,
  /** The binding that was loaded on the nearest ancestor element when this one loaded. */
  parent: v.nullable(id),
  /** How many such ancestors it has. */
  depth: count,
  /** The opening tag; for an element that came and went in a burst, its name alone. */
  element: text,
  match: Match,
  /** Null where there are none, or where a burst left no time to read them. */
  options: optionLines,
  /** For an alter, the options as they were. */
  before: optionLines,
  error: v.nullable(text),
  errorStack: stackId,
  /** A load of what was loaded, or an unload of what was not. */
  unbalanced: v.boolean(),
});
export type LoggedEvent = v.InferOutput<typeof LoggedEvent>;

/** As the probe sends one: its values in the order of `EVENT_FIELDS`, for a quarter of the text. */
const SentEvent = v.pipe(
  v.array(v.unknown()),
  v.transform((values) => {
    const event: Record<string, unknown> = {};
    for (const [index, field] of EVENT_FIELDS.entries()) event[field] = values[index];
    return event;
  }),
  LoggedEvent as v.GenericSchema<Record<string, unknown>, LoggedEvent>,
);

export const BindingSummary = v.object({
  id,
  directive: id,
  /** Of type "collected" once it is gone. */
  element: Preview,
  match: Match,
  /** `orphaned`: its element left the document and unload has not run. `lost`: or it ran unseen. */
  state: v.picklist(["loaded", "orphaned", "lost", "unloaded"]),
  loadedAt: time,
  unloadedAt: v.nullable(time),
  alters: count,
  /** Milliseconds spent in its callbacks. */
  duration: time,
});
export type BindingSummary = v.InferOutput<typeof BindingSummary>;

export const Holding = v.object({
  kind: HoldingKind,
  /** "every 500 ms", "resize on window", "ResizeObserver", an entry's key, or "Map". */
  label: text,
  stack: stackId,
  /** It is still running, or still there. */
  active: v.boolean(),
  /** For entries and collections, which one. */
  site: v.nullable(id),
  instance: v.nullable(id),
});
export type Holding = v.InferOutput<typeof Holding>;

export const BindingDetails = v.object({
  ...BindingSummary.entries,
  options: optionLines,
  /** The callbacks' `this`, controller, component or `$scope`; null where there is none. */
  scope: v.nullable(Preview),
  /** The directive's class or load callback, which can be revealed in Sources also where it has no stack. */
  definition: v.nullable(Preview),
  holdings: listOf(Holding, MAX_PAGE_ROWS),
});
export type BindingDetails = v.InferOutput<typeof BindingDetails>;

export const directiveMethods = {
  /** Checks every binding for faults, in slices: null means "ask again". `logged` counts all events ever. */
  inspectBindings: method<{ restart: boolean }>()(
    v.nullable(
      v.object({ inspection: count, logged: count, adapters: listOf(AdapterReport, FRAMEWORKS.length) }),
    ),
  ),
  /** The directives from id `from` on that changed after the inspection numbered `since`. */
  directives: method<{ since: number; from: number }>()(listOf(DirectiveSummary, MAX_PAGE_ROWS)),
  /** The log from event number `from` on. `first` numbers the first row: it is higher if some were dropped. */
  directiveEvents: method<{ from: number }>()(
    v.object({ first: count, rows: listOf(SentEvent, MAX_EVENT_ROWS) }),
  ),
  /** A directive's live bindings, oldest first. */
  bindings: method<{ directive: number; offset: number; limit: number }>()(
    v.object({ total: count, rows: listOf(BindingSummary, MAX_PAGE_ROWS) }),
  ),
  /** Null once the probe has forgotten it, as it does when an unloaded binding's element is collected. */
  binding: method<{ id: number }>()(v.nullable(BindingDetails)),
  /** The URLs of the document, if it has inline scripts, and of the scripts that it loaded, oldest first. */
  scripts: method<NoParams>()(listOf(v.pipe(v.string(), v.maxLength(MAX_URL_CHARACTERS)), MAX_SCRIPTS)),
  /** The latest binding of each directive on an element. */
  bindingsOf: method<{ handle: number }>()(listOf(BindingDetails, MAX_PAGE_ROWS)),
};
