import * as v from "valibot";
import type { Finding } from "../findings/finding.ts";
import type { Totals } from "../findings/totals.ts";
import { SiteSummary } from "../protocol/collections.ts";
import { DirectiveSummary, LoggedEvent } from "../protocol/directives.ts";
import { count, id, time } from "../protocol/fields.ts";
import type { Frame, Position } from "../sources/positions.ts";
import { withOpenLists } from "./open-lists.ts";

export const REPORT_FORMAT = "keyhole-report";
export const REPORT_VERSION = 1;
export const MAX_REPORT_BYTES = 100_000_000;

const optionalText = v.optional(v.string(), "");
const finite = v.pipe(v.number(), v.finite());

function optionalList<Item extends v.GenericSchema>(
  item: Item,
): v.GenericSchema<unknown, v.InferOutput<Item>[]> {
  return v.optional(v.array(item), () => []);
}

const place = { url: v.string(), line: count, column: count };
const position = {
  ...place,
  original: v.optional(v.object(place)),
  generated: v.optional(v.literal(true)),
  package: v.optional(v.string()),
};
const SavedPosition: v.GenericSchema<unknown, Position | null> = v.nullable(v.object(position));
const SavedFrame: v.GenericSchema<unknown, Frame> = v.object({
  ...position,
  functionName: optionalText,
  library: v.optional(v.boolean(), false),
});

const component = { name: v.string(), framework: v.string(), definedAt: SavedPosition };

const details = {
  formerNames: v.optional(v.array(v.string())),
  bytes: v.optional(v.object({ perCycle: finite, total: finite })),
  bound: v.optional(
    v.object({ limit: v.optional(finite), expiresAfterMs: v.optional(finite), at: SavedPosition }),
  ),
  retainers: v.optional(
    v.array(v.object({ label: v.string(), note: optionalText, position: SavedPosition })),
  ),
  madeAt: v.optional(v.object(position)),
  excerpt: v.optional(
    v.object({
      at: v.object(position),
      firstLine: count,
      lines: v.array(v.string()),
      line: count,
      column: count,
    }),
  ),
  ownership: v.optional(
    v.object({ code: v.string(), package: v.nullable(v.string()), drivenAt: SavedPosition }),
  ),
  component: v.optional(v.object(component)),
  keptComponents: v.optional(v.array(v.object({ ...component, count }))),
  routes: v.optional(v.array(v.string())),
};

const SavedFinding: v.GenericSchema<unknown, Finding> = v.pipe(
  v.object({
    id: optionalText,
    kind: v.string(),
    confidence: v.string(),
    name: v.string(),
    context: v.optional(v.string(), "top frame"),
    summary: optionalText,
    remedy: optionalText,
    count: v.optional(finite, 0),
    createdAt: SavedPosition,
    grownAt: SavedPosition,
    creationStack: optionalList(SavedFrame),
    growthStack: optionalList(SavedFrame),
    samples: optionalList(v.string()),
    growth: v.nullish(
      v.object({ sizes: v.array(finite), cycles: v.optional(v.array(count)), perCycle: finite }),
      null,
    ),
    path: v.nullish(v.string(), null),
    holds: optionalList(
      v.object({ kind: v.string(), name: v.string(), summary: v.string(), createdAt: SavedPosition }),
    ),
    subject: v.optional(
      v.object({
        site: v.optional(id),
        instance: v.optional(id),
        directive: v.optional(id),
        shim: v.optional(id),
      }),
      () => ({}),
    ),
    ...details,
  }),
  v.transform((finding) => ({
    ...finding,
    id: finding.id || `${finding.kind}|${finding.name}`,
    summary: finding.summary || finding.name,
  })),
);

const SavedTotals: v.GenericSchema<unknown, Totals> = v.array(
  v.object({
    metric: v.string(),
    sizes: v.array(finite),
    perCycle: finite,
    growing: v.boolean(),
    explained: finite,
  }),
);

export const HuntSummary = v.object({
  warmUpCycles: count,
  cycles: count,
  /** Whether a full garbage collection was seen before every measurement. */
  collected: v.boolean(),
  deepScan: v.boolean(),
  /** Sentences on what the hunt could not do. */
  notes: v.array(v.string()),
  totals: v.optional(SavedTotals),
});
export type HuntSummary = v.InferOutput<typeof HuntSummary>;

const SavedStack = v.object({
  id,
  frames: v.array(SavedFrame),
  /** What the source calls the collection that the first frame creates, or adds to. */
  creates: v.nullable(v.string()),
  addsTo: v.nullable(v.string()),
});
export type SavedStack = v.InferOutput<typeof SavedStack>;

const SavedCollection = v.object({
  name: v.string(),
  createdAt: SavedPosition,
  ...SiteSummary.entries,
  history: v.array(v.object({ at: time, live: count, entries: count })),
});
export type SavedCollection = v.InferOutput<typeof SavedCollection>;

/** Fields that a reader does not know are dropped, so additions need no new version. */
export const Report = v.object({
  format: v.literal(REPORT_FORMAT),
  version: v.literal(REPORT_VERSION),
  url: optionalText,
  context: v.optional(v.string(), "top frame"),
  /** The page's time origin, in milliseconds since 1970. Every other time counts from it. */
  timeOrigin: v.optional(time, 0),
  savedAt: v.optional(time, 0),
  hunt: v.nullish(HuntSummary, null),
  findings: v.array(SavedFinding),
  collections: optionalList(withOpenLists(SavedCollection)),
  directives: optionalList(withOpenLists(DirectiveSummary)),
  directiveEvents: optionalList(withOpenLists(v.object({ number: count, ...LoggedEvent.entries }))),
  droppedEvents: v.optional(count, 0),
  stacks: optionalList(SavedStack),
});
export type Report = v.InferOutput<typeof Report>;
