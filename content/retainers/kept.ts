import { RETENTION_LIMITS } from "../../core/retainers/limits.ts";
import type { Definition, Kept } from "../../core/retainers/protocol.ts";
import { List, listOf, probe, SafeMap } from "../deep-scan/probe-toolkit.ts";
import { isRemovedElement, isWeak, kindOf, tagOf } from "../deep-scan/reflection.ts";
import type { Toolkit } from "../toolkit.ts";
import { isFrameworkObject } from "./frameworks/frameworks.ts";
import type { Retained, ScannedHeap } from "./retained.ts";
import { definitionOf, pageClass } from "./shapes.ts";

const { unmountedComponent } = probe.toolkit as Toolkit;

/** What is nearest is what a person would recognise: the editor, rather than its hundred emitters. */
function nearest<Key>(depths: SafeMap<Key, number>): List<Key> {
  return listOf(depths.keys())
    .sort((a, b) => (depths.get(a) ?? 0) - (depths.get(b) ?? 0))
    .slice(0, RETENTION_LIMITS.kept) as List<Key>;
}

function note<Key>(depths: SafeMap<Key, number>, key: Key, depth: number): void {
  if (depth < (depths.get(key) ?? Infinity)) depths.set(key, depth);
}

/** What a growth keeps alive. `except` is the class that the finding is about. */
export function keptBy(
  { holder, reach }: Retained,
  except: object | null,
  heap: ScannedHeap,
): Omit<Kept, "cargo"> {
  const tags = new SafeMap<string, number>();
  const classes = new SafeMap<object, number>();
  const components = new List<Kept["components"][number]>();
  reach.forEach((depth, value) => {
    const unmounted = components.length < RETENTION_LIMITS.components && unmountedComponent(value);
    if (unmounted) components.push(unmounted);
    const made = pageClass(value);
    if (isRemovedElement(value)) note(tags, `<${tagOf(value)}>`, depth);
    else if (made && made !== except && !isFrameworkObject(value)) note(classes, made, depth);
  });
  return {
    tags: nearest(tags),
    classes: nearest(classes).map((made) => definitionOf(made, heap) as Definition),
    weakly: !!holder && !probe.isProxy(holder) && isWeak(kindOf(holder)),
    components,
  };
}
