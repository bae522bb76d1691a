import { RETENTION_LIMITS } from "../../core/retainers/limits.ts";
import type { Step, Variable } from "../../core/retainers/protocol.ts";
import { ceil, hasOwn, max, sliceText } from "../base/intrinsics.ts";
import { matches } from "../base/patterns.ts";
import { List, listFrom, probe, textOf } from "../deep-scan/probe-toolkit.ts";
import { clip, isElement, keysOf, kindOf, nameOf } from "../deep-scan/reflection.ts";
import type { Link, Retained, ScannedHeap, Scope } from "./retained.ts";
import { shortSelector } from "./selectors.ts";
import { definitionOf } from "./shapes.ts";

/** One object on the way from a root to a holder, and how it is reached. */
export interface Hop {
  /** Null for a string at the end. */
  value: object | null;
  link: Link;
  /** The property or entry that leads to it. */
  key: unknown;
}

const IDENTIFIER = /^[A-Za-z_$][\w$]*$/;
const INDEX = /^\d+$/;
/** Libraries mark objects under keys that differ with each load: `__reactFiber$m890t3`, `jQuery3710425`. */
const RANDOM_SUFFIX = /^(__?[A-Za-z]+\$(?=[a-z\d]{6,}$)|\D{2,}?(?=[\d.]{6}))/;
const LONGEST_NAME = 80;
const MOST_HOPS = 10_000;
/** Each position costs a question to the debugger, and a finding shows no more steps than these. */
const MOST_PLACED = 9;

/** From the root on. Of a long way, the root and the end are kept. */
export function hopsTo({ holder, link: last }: Retained, heap: ScannedHeap): List<Hop> {
  const hops = new List<Hop>();
  let value = holder;
  let link = last ?? (holder ? heap.linkTo(holder) : undefined);
  for (let count = 0; link && count < MOST_HOPS; count++) {
    if (!link.from || hops.length < RETENTION_LIMITS.steps - 1) {
      hops.push({ value, link, key: link.from ? link.key : undefined });
    }
    if (!link.from) return hops.reverse() as List<Hop>;
    value = link.from;
    link = heap.linkTo(value);
  }
  return new List();
}

function hintFor(
  scope: Scope,
  name: string,
  closure: object | null,
  heap: ScannedHeap,
): Pick<Variable, "siblings" | "lookalikes"> {
  const names = listFrom(keysOf(scope.variables) as ArrayLike<string>).filter(
    (each) => each !== "arguments" && each.length <= LONGEST_NAME && matches(IDENTIFIER, each),
  );
  const stride = ceil(names.length / RETENTION_LIMITS.siblings);
  const siblings = names.filter((_, index) => index % stride === 0);
  const around = listFrom((closure && heap.internalsOf(closure)?.scopes) ?? new List<Scope>());
  const lookalikes = around
    .slice(0, max(0, around.indexOf(scope)))
    .filter(({ variables }) => hasOwn(variables, name) && siblings.every((each) => hasOwn(variables, each)));
  return { siblings, lookalikes: lookalikes.length };
}

export function variableIn(scope: Scope, name: string, closure: object | null, heap: ScannedHeap): Variable {
  const { description } = scope;
  const owner = sliceText(description, 0, 9) === "Closure (" ? sliceText(description, 9, -1) : "";
  return {
    name: clip(name, LONGEST_NAME),
    seenFrom: closure && heap.placeOf(closure),
    scope: description === "Script" ? "script" : description === "Module" ? "module" : "closure",
    within: clip(owner || (closure ? nameOf(closure) : ""), 60),
    ...hintFor(scope, name, closure, heap),
  };
}

function propertyStep(key: string): Step {
  const raw = matches(IDENTIFIER, key)
    ? `.${clip(key, 40)}`
    : `[${clip(matches(INDEX, key) ? key : textOf(key, true), 40)}]`;
  const stem = (matches(RANDOM_SUFFIX, key) as string[] | null)?.[1];
  if (stem) return { type: "field", label: `.${clip(stem, 40)}…`, raw };
  return { type: raw[0] === "." ? "field" : "entry", label: raw };
}

function leadsToElement(value: object | null): value is object {
  return !!value && !probe.isProxy(value) && isElement(value);
}

function linkStep({ value, link }: Hop, heap: ScannedHeap): Step {
  if (!link.from) {
    const label = clip(link.name, 80);
    if (link.scope)
      return { type: "variable", label, variable: variableIn(link.scope, label, link.closure, heap) };
    if (link.byClass) return { type: "instance", label };
    return { type: "start", label: leadsToElement(value) ? shortSelector(value) : label };
  }
  const { from, key, hidden, scope } = link;
  if (hidden) {
    const name = clip(key as string, 80);
    if (!scope) return { type: "field", label: `.${name}` };
    return { type: "variable", label: name, variable: variableIn(scope, name, from, heap) };
  }
  if (key === undefined) return { type: "entry", label: ".keys()[…]" };
  const kind = probe.isProxy(from) ? "Object" : kindOf(from);
  const keyText = clip(textOf(key, true), 40);
  if (kind === "Map" || kind === "WeakMap") return { type: "entry", label: `.get(${keyText})` };
  return typeof key === "string" ? propertyStep(key) : { type: "entry", label: `[${keyText}]` };
}

/** A step for each hop. Only those that `isShown` picks, and of them the last few, get a position. */
export function stepsOf(hops: List<Hop>, isShown: (index: number) => boolean, heap: ScannedHeap): List<Step> {
  const placed = hops
    .map((_, index) => index)
    .filter(isShown)
    .slice(-MOST_PLACED);
  return hops.map((hop, index): Step => {
    const step = linkStep(hop, heap);
    if (leadsToElement(hop.value)) step.markup = textOf(hop.value);
    // The name that releases gave has the class of the holder's owner.
    const isPlaced = index === 0 || index === hops.length - 2 || placed.includes(index);
    const definition = isPlaced ? definitionOf(hop.value, heap) : undefined;
    return definition ? { ...step, definition, isFunction: typeof hop.value === "function" } : step;
  }) as List<Step>;
}
