import type { Step } from "../../../core/retainers/protocol.ts";
import type { List } from "../../deep-scan/probe-toolkit.ts";
import { clip } from "../../deep-scan/reflection.ts";
import type { Hop } from "../chain.ts";
import { capturesOf } from "../closures.ts";
import type { ScannedHeap } from "../retained.ts";
import { definitionOf, field, hasFields, listed, pageFunction } from "../shapes.ts";
import { type Framework, pileReading, placeReading } from "./framework.ts";

/** A ref or reactive property has a dep, which lists the effects that read it: through links since Vue 3.5. */

const STATE_KEYS = listed<unknown>("setupState", "data", "ctx");
/** The link, its effect, the effect's function, and a variable of that. */
const HOPS_TO_OWN_CLOSURE = 4;

function isLink(value: unknown): boolean {
  return hasFields(value, "sub", "dep", "prevSub");
}

/** Vue 3's effects and computed refs, and Vue 2's watchers. */
function isEffect(value: unknown): boolean {
  return (
    hasFields(value, "fn", "deps", "depsTail") ||
    hasFields(value, "fn", "deps", "scheduler", "active") ||
    hasFields(value, "getter", "deps", "cb", "newDeps")
  );
}

function isDep(value: unknown): boolean {
  return hasFields(value, "subs", "activeLink") || hasFields(value, "subs", "id");
}

function isRef(value: unknown): boolean {
  return field(value, "__v_isRef") === true;
}

function isInstance(value: unknown): boolean {
  return hasFields(value, "uid", "vnode", "subTree", "setupState");
}

/** `watch` wraps what it is given, so the user's functions are among those that its own closures capture. */
function functionsOf(effect: unknown, heap: ScannedHeap): List<unknown> {
  const getter = pageFunction(field(effect, "fn") ?? field(effect, "cb"));
  const job = listed(pageFunction(field(effect, "onStop")), getter).find((fn) => fn && heap.internalsOf(fn));
  const functions = listed<unknown>(getter);
  if (job) capturesOf(job, heap).forEach(({ value }) => void functions.push(value));
  return functions;
}

/** The link in a dep's list whose effect has the closure at the end of a path. Other links may hide the list's growth. */
function linkBehind(hops: List<Hop>): unknown {
  const at = hops.findLastIndex(
    ({ key, value }) => (key === "prevSub" || key === "nextSub") && isLink(value),
  );
  const isOwnClosure = at >= 0 && hops[at + 1]?.key === "sub" && hops.length - at <= HOPS_TO_OWN_CLOSURE;
  return isOwnClosure && hops[at]?.value;
}

function componentStep(instance: unknown, heap: ScannedHeap): Step {
  const type = field(instance, "type");
  const name = field(type, "name") ?? field(type, "__name");
  const definition = definitionOf(field(type, "setup") ?? field(type, "data") ?? field(type, "render"), heap);
  return { type: "component", label: typeof name === "string" ? clip(name, 60) : "Anonymous", definition };
}

export const vue: Framework = {
  owns: (value) =>
    isLink(value) ||
    isEffect(value) ||
    isDep(value) ||
    isRef(value) ||
    hasFields(value, "effects", "cleanups"),
  readPile(growth) {
    const { hops, samples } = growth;
    const sample = (typeof samples[0] === "function" && linkBehind(hops)) || samples[0];
    const effect = isLink(sample) ? field(sample, "sub") : sample;
    if (!isEffect(effect)) return null;
    const callbacks = functionsOf(effect, growth.heap);
    const remedy =
      "The watchers{made} are never stopped. Call the function that `watch` returns, or make them in `setup` before any `await`, so that they stop with their component.";
    if (hops.at(-1)?.key === "effects" && hasFields(hops.at(-2)?.value, "cleanups")) {
      return pileReading(growth, { from: -1, subject: "watchers in one effect scope", remedy, callbacks });
    }
    const from = hops.findIndex(({ key }, index) => key === "dep" && isRef(hops[index - 1]?.value));
    const key = field(sample, "dep", "key") ?? field(effect, "deps", "dep", "key");
    const read = from >= 0 ? "{holder}" : typeof key === "string" ? `\`${clip(key, 60)}\`` : "reactive state";
    return pileReading(growth, { from, subject: `watchers of ${read}`, remedy, callbacks });
  },
  readPlace({ hops, heap }) {
    const last = hops.findLastIndex(({ value }) => isInstance(value));
    if (last >= 0 && STATE_KEYS.includes(hops[last + 1]?.key)) {
      const from = hops.findIndex(({ value }) => isInstance(value) || field(value, "__v_isVNode") === true);
      const steps = listed(componentStep(hops[last]?.value, heap));
      return placeReading({ from, to: last + 2, steps, subject: "the state of {component}" });
    }
    const at = hops.findLastIndex(
      ({ key }, index) => (key === "_value" || key === "_rawValue") && isRef(hops[index - 1]?.value),
    );
    if (at < 0) return null;
    return placeReading({ from: at, to: at + 1, steps: listed<Step>({ type: "field", label: ".value" }) });
  },
};
