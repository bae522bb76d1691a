import type { DeepGrowth, Shape } from "../../core/hunt/deep-protocol.ts";
import { SCAN_LIMITS } from "../../core/hunt/limits.ts";
import { deref, isObject, max, root, uncurry } from "../base/intrinsics.ts";
import type { Family } from "./families.ts";
import type { GrowthWatch } from "./growth-watch.ts";
import type { Heap } from "./heap.ts";
import { isTopLevel, type Opener, type Work } from "./hidden-slots.ts";
import { gainOf, type Holder } from "./holders.ts";
import { passesLimit } from "./limits.ts";
import { describePath } from "./path-text.ts";
import { type Link, PathFinder } from "./paths.ts";
import { derefAll, List, listWith, probe, type SafeMap, textOf } from "./probe-toolkit.ts";
import { forEachReference } from "./references.ts";
import { clip, forEachEntry, isCollection, isWeak, kindOf, sourceOf } from "./reflection.ts";
import { describeRegistration, type Registered } from "./registrations.ts";
import { type Reach, reachFrom, summarizeReach } from "./retention.ts";

/** A growth while it is being explained. It holds page objects strongly. */
interface Examined {
  holder: Holder | null;
  family: Family | null;
  /** The holder itself, or the family's members. */
  objects: List<object>;
  /** What a holder gained, or again the members. */
  gained: List<object>;
  registered: Registered | undefined;
  reach: Reach;
}

const MOST_STRAYS = 20;
const SAMPLES = 3;
const replaceAll = uncurry(String.prototype.replace as (this: string, pattern: RegExp, by: string) => string);

function gainedBy(value: object, { kind }: Holder, heap: Heap, opener: Opener): List<object> {
  const gained = new List<object>();
  const visit = (entry: unknown): void => {
    if (isObject(entry) && !heap.isOld(entry)) gained.push(entry);
  };
  const entries = isWeak(kind) ? (opener.internalsOf(value)?.entries ?? []) : [];
  for (let index = 0; index < entries.length; index++) visit(entries[index]?.key ?? entries[index]?.value);
  forEachReference(value, kind, visit);
  return gained;
}

function countIn(reach: Reach, objects: Iterable<object>): number {
  let count = 0;
  for (const value of objects) if (reach.has(value)) count++;
  return count;
}

function holds(outer: Examined, inner: Examined): boolean {
  if (outer === inner || (outer.holder && isWeak(outer.holder.kind))) return false;
  if (inner.holder && !isWeak(inner.holder.kind)) return false;
  // The oldest members are the surest to be leaked, and the first to be followed.
  const witnesses = inner.gained.slice(0, 50);
  return witnesses.length > 0 && countIn(outer.reach, witnesses) * 3 >= witnesses.length;
}

/** The object or closure that a holder is part of. The global object and top-level scopes are everyone's. */
function ownerOf({ objects }: Examined, links: SafeMap<object, Link>): unknown {
  const link = links.get(objects[0] as object);
  if (link?.from !== null) return link?.from === root ? undefined : link?.from;
  return link.scope && !isTopLevel(link.scope) ? link.scope : undefined;
}

/** Parallel arrays are one store, though they keep different objects. */
function growsBeside(a: Examined, b: Examined, links: SafeMap<object, Link>): boolean {
  if (a.holder?.kind !== "Array" || b.holder?.kind !== "Array") return false;
  const owner = ownerOf(a, links);
  const sameSizes = a.holder.sizes.join() === b.holder.sizes.join();
  return sameSizes && owner !== undefined && owner === ownerOf(b, links);
}

function samplesOf({ holder, objects, gained }: Examined): List<string> {
  const first = objects[0] as object;
  if (typeof first === "function" && !holder) {
    return objects.slice(0, 1).map(() => clip(replaceAll(clip(sourceOf(first), 400), /\s+/g, " "), 120));
  }
  if (!holder || isWeak(holder.kind)) return gained.slice(-SAMPLES).map((value) => textOf(value));
  const last = new List<{ key: unknown; value: unknown }>();
  let skipped = (holder.sizes.at(-1) ?? 0) - SAMPLES;
  forEachEntry(first, holder.kind, (value, key) => {
    if (skipped-- <= 0 && last.length < SAMPLES) last.push({ key, value });
  });
  return last.map(({ key, value }) =>
    holder.kind === "Array" || holder.kind === "Set"
      ? textOf(value)
      : clip(`${textOf(key)} → ${textOf(value)}`),
  );
}

function shapeOf({ holder, family }: Examined): Shape {
  if (family)
    return family.shape === "data" || (family.linked && family.shape === "instance") ? "list" : family.shape;
  const kind = holder?.kind ?? "Object";
  return kind === "function" || kind === "node" || kind === "opaque" ? "Object" : kind;
}

/** Where a path leads: to the holder, or to the first member of a list on the way to the one that was reached. */
function pathEnd({ family, objects }: Examined, watch: GrowthWatch, links: SafeMap<object, Link>): object {
  let end = objects.find((value) => links.has(value)) ?? (objects[0] as object);
  for (let from = links.get(end)?.from; family && from; from = links.get(end)?.from) {
    if (probe.isProxy(from) || watch.families.familyOf(from, kindOf(from)) !== family) break;
    end = from;
  }
  return end;
}

/** Timeouts that are set again and again keep their callbacks for good, as an interval does. */
function isLoop({ registered, objects }: Examined, watch: GrowthWatch): boolean {
  if (registered?.by !== "timeout") return false;
  return registered.times > 1 || objects.every((member) => watch.heap.cycleOf(member) === watch.cycle);
}

function* examine(watch: GrowthWatch, opener: Opener): Work<List<Examined>> {
  const { heap } = watch;
  const all = new List<Examined>();
  const strays = watch.strays
    .map((family) => {
      const members = derefAll(family.members);
      return { family, members, registered: watch.registrations.lasting(members, heap) };
    })
    .filter(({ members }) => members.length > 0)
    // A leaked component brings dozens of families, and those that can be the culprit must not be cut off.
    .sort((a, b) => +!a.registered - +!b.registered || +b.family.linked - +a.family.linked)
    .slice(0, MOST_STRAYS);
  const holders = watch.holders
    .sort((a, b) => gainOf(b) - gainOf(a))
    .slice(0, SCAN_LIMITS.growths - strays.length);
  passesLimit("growths", watch.holders.length + strays.length);
  for (const holder of holders) {
    const objects = listWith(deref(holder.ref));
    if (!objects[0]) continue;
    if (isWeak(holder.kind)) yield* opener.open(objects);
    const gained = gainedBy(objects[0], holder, heap, opener);
    const reach = yield* reachFrom(gained, heap, opener);
    all.push({ holder, family: null, objects, gained, registered: undefined, reach });
  }
  for (const { family, members, registered } of strays) {
    const reach = yield* reachFrom(members, heap, opener);
    all.push({ holder: null, family, objects: members, gained: members, registered, reach });
  }
  return all;
}

/** Explains what grew in every cycle: what it keeps alive, how it is reached, and which growths belong together. */
export function* conclude(watch: GrowthWatch, opener: Opener): Work<DeepGrowth[]> {
  const all = yield* examine(watch, opener);
  const placesOf = (test: (other: Examined) => boolean): number[] =>
    all.map((other, place) => (test(other) ? place : -1)).filter((place) => place >= 0);

  const sought = all.filter((each) => {
    if (each.holder) return !isWeak(each.holder.kind) || !all.some((other) => holds(other, each));
    const isKept = (other: Examined): boolean => !!(other.holder ?? other.registered) && holds(other, each);
    return !each.registered && !all.some(isKept);
  });
  const finder = new PathFinder(watch.heap, opener);
  // The newest member may be in use, which says nothing of what keeps the others.
  const searches = sought.map(({ objects }) => objects.slice(0, max(1, objects.length >> 1)));
  if (searches.length > 0) yield* finder.find(searches, sought.map(({ holder }) => holder?.stack).join());
  const { links } = finder;

  return all.map((each): DeepGrowth => {
    const { holder, family, registered, reach } = each;
    const value = each.objects[0] as object;
    const registration = registered ? describeRegistration(registered) : null;
    return {
      shape: shapeOf(each),
      replaced: !!holder?.ends,
      sizes: holder?.sizes ?? family?.counts ?? [],
      label: family?.label ?? "",
      path: sought.includes(each) ? describePath(pathEnd(each, watch, links), links) : null,
      registration: registration && isLoop(each, watch) ? { ...registration, by: "interval" } : registration,
      stack: holder?.stack ?? registered?.stack ?? "",
      samples: samplesOf(each),
      handle: holder && probe.handle(value),
      instance: holder && isCollection(holder.kind) ? (probe.idOf(value) ?? null) : null,
      retained: summarizeReach(reach),
      heldBy: placesOf((other) => holds(other, each)),
      sharesWith: placesOf(
        (other) =>
          other !== each &&
          (countIn(other.reach, reach.keys()) >= watch.cycle || growsBeside(each, other, links)),
      ),
    };
  });
}
