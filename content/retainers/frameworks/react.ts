import type { Reading, Step } from "../../../core/retainers/protocol.ts";
import { isArray, sliceText } from "../../base/intrinsics.ts";
import type { List } from "../../deep-scan/probe-toolkit.ts";
import { keysOf } from "../../deep-scan/reflection.ts";
import type { Hop } from "../chain.ts";
import type { ScannedHeap } from "../retained.ts";
import { definitionOf, field, hasFields, listed, objectOf, pageFunction } from "../shapes.ts";
import { type Framework, type Growth, pileReading, placeReading } from "./framework.ts";

/** React 16.8 and later: a fiber for each component, and on it a list of hooks. */

/** A part of a component, and the hop after the last one that is React's own. */
interface Part {
  label: string;
  subject: string;
  to: number;
}

const MOST_ANCESTORS = 200;

function isFiber(value: unknown): boolean {
  return hasFields(value, "memoizedState", "pendingProps", "stateNode", "return");
}

function isHook(value: unknown): boolean {
  return hasFields(value, "memoizedState", "queue", "baseState", "next") && !isFiber(value);
}

function isEffect(value: unknown): boolean {
  return hasFields(value, "create", "deps", "tag", "next");
}

function isUpdate(value: unknown): boolean {
  return hasFields(value, "action", "eagerState", "next");
}

/** The function or class of the nearest component, also within `memo` and `forwardRef`. */
function componentOf(start: unknown): object | null {
  let fiber = start;
  for (let count = 0; fiber && count < MOST_ANCESTORS; count++, fiber = field(fiber, "return")) {
    const type = field(fiber, "type");
    const component = pageFunction(type) ?? pageFunction(field(type, "render") ?? field(type, "type"));
    if (component) return component;
  }
  return null;
}

function fiberOfElement(element: unknown): unknown {
  const owner = objectOf(element);
  const keys = owner ? keysOf(owner) : [];
  for (let index = 0; index < keys.length; index++) {
    const key = keys[index] as string | symbol;
    if (isFiber(field(owner, key))) return field(owner, key);
  }
  return undefined;
}

function isPropsKey(key: unknown): boolean {
  return typeof key === "string" && sliceText(key, 0, 13) === "__reactProps$";
}

function effectPart(hops: List<Hop>, at: number): Part {
  const key = hops[at + 1]?.key;
  const subject = key === "deps" ? "a dependency of an effect of {component}" : "an effect of {component}";
  return {
    label: key === "deps" ? "useEffect() dependencies" : "useEffect()",
    subject,
    to: at + (key === "inst" ? 3 : 2),
  };
}

function hookPart(hops: List<Hop>, at: number): Part {
  const hook = hops[at]?.value;
  const state = objectOf(field(hook, "memoizedState"));
  if (field(hook, "queue")) {
    const to = at + (hops[at + 1]?.key === "queue" ? 3 : 2);
    return { label: "useState()", subject: "a state hook of {component}", to };
  }
  if (!isArray(state)) return { label: "useRef().current", subject: "a ref of {component}", to: at + 3 };
  return hops[at + 2]?.value === field(state, 1)
    ? { label: "useMemo() dependencies", subject: "a dependency of a memo of {component}", to: at + 3 }
    : { label: "useMemo()", subject: "a memo of {component}", to: at + 3 };
}

/** Which part of the fiber at `at` the way goes on through. */
function partOf(fiber: unknown, hops: List<Hop>, at: number): Part | null {
  const effect = hops.findLastIndex(({ value }) => isEffect(value));
  if (effect > at) return effectPart(hops, effect);
  const hook = hops.findLastIndex(({ value }) => isHook(value));
  if (hook > at) return hookPart(hops, hook);
  const key = hops[at + 1]?.key;
  if (key === "stateNode") return { label: "this", subject: "", to: at + 2 };
  if (key === "memoizedState") return { label: "state", subject: "the state of {component}", to: at + 2 };
  const isProps = key === "memoizedProps" || key === "pendingProps" || isPropsKey(key);
  const label = typeof field(fiber, "type") === "string" ? "an element's props" : "props";
  return isProps ? { label, subject: "props within {component}", to: at + 2 } : null;
}

function componentSteps(fiber: unknown, label: string | undefined, heap: ScannedHeap): List<Step> {
  const definition = definitionOf(componentOf(fiber), heap);
  const steps = listed<Step>({ type: "component", label: "", definition, isFunction: true });
  if (label) steps.push({ type: "internals", label });
  return steps;
}

function readPlace({ hops, heap }: Growth): Reading | null {
  const last = hops.findLastIndex(({ value }, index) => isFiber(value) || isPropsKey(hops[index + 1]?.key));
  const value = hops[last]?.value;
  const fiber = isFiber(value) ? value : fiberOfElement(value);
  if (!componentOf(fiber)) return null;
  const part = partOf(fiber, hops, last);
  const first = hops.findIndex((hop) => isFiber(hop.value));
  return placeReading({
    from: first >= 0 ? first : last + 1,
    to: part?.to ?? last + 1,
    steps: componentSteps(fiber, part?.label, heap),
    subject: part?.subject,
  });
}

export const react: Framework = {
  owns: isFiber,
  readPlace,
  readPile(growth) {
    const { hops, samples, heap } = growth;
    if (!isUpdate(samples[0])) return null;
    const place = readPlace(growth);
    // A setter is bound to its fiber and its queue, so the way may lead through its arguments.
    const bound = hops.findLastIndex(({ value }) => isArray(objectOf(value)) && isFiber(field(value, 0)));
    const steps =
      place?.steps ?? (bound >= 0 && componentSteps(field(hops[bound]?.value, 0), "useState()", heap));
    const pile = pileReading(growth, {
      from: -1,
      subject: `updates queued on a state hook${steps ? " of {component}" : ""}`,
      remedy:
        "React keeps an update that changes nothing, and all that it captures, until the component renders again. Call the setter{line} only when the state changes.",
      callbacks: listed(field(samples[0], "action")),
    });
    return steps ? { ...pile, from: place?.from ?? bound, to: hops.length, steps } : pile;
  },
};
