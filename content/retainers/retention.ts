import { RETENTION_LIMITS } from "../../core/retainers/limits.ts";
import type { Definition, Retention } from "../../core/retainers/protocol.ts";
import { getPrototypeOf } from "../base/intrinsics.ts";
import { List, listWith } from "../deep-scan/probe-toolkit.ts";
import { forEachReference } from "../deep-scan/references.ts";
import { kindOf } from "../deep-scan/reflection.ts";
import { hopsTo, stepsOf } from "./chain.ts";
import { cargoOf, closureChainOf } from "./closures.ts";
import { readInternals } from "./frameworks/frameworks.ts";
import { keptBy } from "./kept.ts";
import type { Retained, ScannedHeap } from "./retained.ts";
import { definitionOf, objectOf, pageClass, pageFunction } from "./shapes.ts";
import { teardownsOf } from "./teardowns.ts";

const SAMPLES_AT_EACH_END = 4;

/** The oldest few and the newest few, of which the debugger has opened some. */
function samplesOf({ gained }: Retained): List<object> {
  const samples = new List<object>();
  for (let index = 0; index < gained.length; index++) {
    const isAtEnd = index < SAMPLES_AT_EACH_END || index >= gained.length - SAMPLES_AT_EACH_END;
    const value = isAtEnd ? objectOf(gained[index]) : null;
    if (value) samples.push(value);
  }
  return samples;
}

function callbacksWith(samples: List<object>, { reach }: Retained, heap: ScannedHeap): List<Definition> {
  const values = new List<object>();
  for (const sample of samples) {
    if (kindOf(sample) === "Object") forEachReference(sample, "Object", (value) => values.push(value));
    else values.push(sample);
  }
  return values
    .filter((value) => typeof value === "function" && reach.get(value) !== undefined)
    .slice(0, RETENTION_LIMITS.callbacks)
    .flatMap((callback) => listWith(definitionOf(callback, heap))) as List<Definition>;
}

function isAmongGained({ holder, link, gained }: Retained, sample: object | undefined): boolean {
  const end = objectOf(holder);
  if (!end) return !link;
  for (let index = 0; index < gained.length; index++) if (gained[index] === holder) return true;
  // A path may end at a member from before the hunt.
  const isOfClass = !!sample && pageClass(end) !== null && getPrototypeOf(end) === getPrototypeOf(sample);
  return isOfClass || (typeof end === "function" && typeof sample === "function");
}

/** How one growth is reached, what it keeps, and the evidence for a remedy. */
export function describeRetention(retained: Retained, heap: ScannedHeap): Retention {
  const hops = hopsTo(retained, heap);
  const samples = samplesOf(retained);
  const callbacks = samples.filter((value) => typeof value === "function") as List<object>;
  const closures = callbacks.filter(pageFunction) as List<object>;
  const sample = callbacks[0] ?? samples[0];
  const multiplies = isAmongGained(retained, sample);
  const reading = readInternals({ hops, samples, heap });
  const last = hops.at(-1)?.link;
  const holderName = last && (last.from ? last.key : last.name);
  const cargo = closures.map((closure) => cargoOf(closure, retained, heap)).find((found) => found);
  return {
    steps: stepsOf(hops, (index) => !reading || index < reading.from || index >= reading.to, heap),
    reading,
    multiplies,
    gained: definitionOf(sample, heap) ?? null,
    gainsCallbacks: callbacks.length > 0 && callbacks.length === samples.length,
    callbacks: retained.holder && !multiplies ? callbacksWith(samples, retained, heap) : new List(),
    isStackDoubtful: retained.isStackDoubtful ?? false,
    closureChain: multiplies ? closureChainOf(closures, heap) : new List(),
    kept: { ...keptBy(retained, multiplies ? pageClass(sample) : null, heap), cargo: cargo ?? null },
    teardowns: teardownsOf(retained, typeof holderName === "string" ? holderName : "", heap),
  };
}
