import { RETENTION_LIMITS } from "../../core/retainers/limits.ts";
import type { Definition, Kept } from "../../core/retainers/protocol.ts";
import { getPrototypeOf } from "../base/intrinsics.ts";
import { List, listOf, probe, SafeMap } from "../deep-scan/probe-toolkit.ts";
import { countKeptFrames } from "../deep-scan/realms.ts";
import { clip, isRemovedElement, isWeak, kindOf, nameOf, tagOf } from "../deep-scan/reflection.ts";
import type { Toolkit } from "../toolkit.ts";
import { isFrameworkObject } from "./frameworks/frameworks.ts";
import type { Retained, ScannedHeap } from "./retained.ts";
import { definitionOf, pageClass } from "./shapes.ts";

const { unmountedComponent } = probe.toolkit as Toolkit;

/** What is nearest is what a person would recognise: the editor, rather than its hundred emitters. */
function nearest<Key>(depths: SafeMap<Key, number>, most: number = RETENTION_LIMITS.kept): List<Key> {
  return listOf(depths.keys())
    .sort((a, b) => (depths.get(a) ?? 0) - (depths.get(b) ?? 0))
    .slice(0, most) as List<Key>;
}

/** Answers whether this is the nearest so far. */
function note<Key>(depths: SafeMap<Key, number>, key: Key, depth: number): boolean {
  const isNearest = depth < (depths.get(key) ?? Infinity);
  if (isNearest) depths.set(key, depth);
  return isNearest;
}

/** What a growth keeps alive. `except` is the class that the finding is about. */
export function keptBy(
  { holder, reach }: Retained,
  except: object | null,
  heap: ScannedHeap,
): Omit<Kept, "cargo"> {
  const tags = new SafeMap<string, number>();
  const closures = new SafeMap<string, number>();
  const classes = new SafeMap<object, number>();
  const components = new List<Kept["components"][number]>();
  const depthByPrototype = new SafeMap<object | null, number>();
  reach.forEach((depth, value) => {
    const unmounted = components.length < RETENTION_LIMITS.components && unmountedComponent(value);
    if (unmounted) components.push(unmounted);
    if (typeof value === "function") note(closures, nameOf(value), depth);
    else if (isRemovedElement(value)) note(tags, `<${clip(tagOf(value), 60)}>`, depth);
    else if (note(depthByPrototype, getPrototypeOf(value), depth)) {
      const made = pageClass(value);
      if (made && made !== except && !isFrameworkObject(value)) note(classes, made, depth);
    }
  });
  return {
    tags: nearest(tags),
    classes: nearest(classes).map((made) => definitionOf(made, heap) as Definition),
    closures: nearest(closures, RETENTION_LIMITS.closures),
    hasFrames: countKeptFrames(reach) > 0,
    weakly: !!holder && !probe.isProxy(holder) && isWeak(kindOf(holder)),
    components,
  };
}
