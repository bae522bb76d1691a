import type { FindingKind } from "../findings/finding.ts";
import { code, formatCount, plural } from "../findings/wording.ts";
import type { DeepGrowth, Retained, Shape } from "./deep-protocol.ts";
import { perCycle, type Standing } from "./lead.ts";

export interface GrowthWording {
  kind: FindingKind;
  standing: Standing;
  /** The name where neither the source nor a path gives one. */
  fallbackName: string;
  evidence: string;
  remedy: string;
  grownVerb?: string;
  doubtful?: boolean;
}

const MOST_NAMED = 2;

/** "gains 1 entry each cycle, and has 57" */
export function gainPhrase(sizes: readonly number[], one: string, many?: string): string {
  return `gains ${plural(perCycle(sizes), one, many)} each cycle, and has ${formatCount(sizes.at(-1) ?? 0)}`;
}

/** ". It keeps removed `<button>` elements and `Tooltip` objects alive" */
function keptPhrase({ commonest }: Retained, except = ""): string {
  const labels = commonest.map(({ label }) => label).filter((label) => label !== except);
  const named = (isTag: boolean): string =>
    labels
      .filter((label) => label.startsWith("<") === isTag)
      .slice(0, MOST_NAMED)
      .map(code)
      .join(" and ");
  const kept = [named(true) && `removed ${named(true)} elements`, named(false) && `${named(false)} objects`];
  return kept.some(Boolean) ? `. It keeps ${kept.filter(Boolean).join(", and ")} alive` : "";
}

export function collectionRemedy(kind: Shape, keepsElements: boolean): string {
  return keepsElements
    ? `Delete the entry on teardown, or use a Weak${kind} if the elements are its keys.`
    : `Delete entries that are done with, bound its size, or use a Weak${kind} if its keys are objects.`;
}

function holderWording({ shape, sizes, retained, replaced, samples }: DeepGrowth): GrowthWording {
  const gain = `${gainPhrase(sizes, "entry", "entries")}${keptPhrase(retained)}`;
  const what = shape === "Array" ? "an array" : shape === "Object" ? "an object" : `a ${shape}`;
  const evidence = `is ${what} that ${replaced ? "is copied again and again: it " : ""}${gain}`;
  const common = { standing: "holder", evidence, fallbackName: shape } as const;
  if (shape === "Array") {
    const ofCallbacks = samples.every((sample) => sample.includes("ƒ "));
    const remedy = ofCallbacks
      ? "Unsubscribe each callback on teardown."
      : "Remove entries that are done with, or bound its length.";
    return { ...common, kind: "growing-array", remedy };
  }
  if (shape === "Object") {
    const remedy =
      "Delete each key on teardown, or bound their number. A WeakMap can replace ids that stand for objects.";
    return { ...common, kind: "growing-object", remedy };
  }
  const keepsElements = retained.elements > 0 && retained.elementDepth <= 1;
  const kind = keepsElements ? "detached-elements" : "growing-collection";
  return { ...common, kind, remedy: collectionRemedy(shape, keepsElements) };
}

function callbackWording({ sizes, retained, label }: DeepGrowth, by: string, detail: string): GrowthWording {
  const gained = perCycle(sizes);
  const total = `each cycle, and ${formatCount(sizes.at(-1) ?? 0)} are alive${keptPhrase(retained, label)}`;
  const common = { kind: "growing-callbacks", standing: "holder" } as const;
  if (by === "listener") {
    return {
      ...common,
      fallbackName: detail,
      evidence: `gains ${plural(gained, "listener")} ${total}`,
      remedy:
        "Call `removeEventListener` with the same function on teardown, or abort the listener's `signal`.",
    };
  }
  if (by === "observer") {
    return {
      ...common,
      // An observer also lives on when it is the observed element that leaks.
      standing: "chain",
      fallbackName: label || detail,
      grownVerb: "Created",
      evidence: `is the callback of ${plural(gained, `more ${detail}`)} ${total}`,
      remedy: "Call the observer's `disconnect` on teardown.",
    };
  }
  const timer = { ...common, fallbackName: label || `${detail} timer`, grownVerb: "Started" };
  if (by === "interval") {
    return {
      ...timer,
      evidence: `runs on ${plural(gained, "more repeating timer")} (${detail}) ${total}`,
      remedy: "Keep the timer's id, and clear it on teardown.",
    };
  }
  return {
    ...timer,
    standing: "chain",
    doubtful: true,
    evidence: `waits on ${plural(gained, "more timeout")} (${detail}) ${total}`,
    remedy: "They are freed when they fire. If that is too late, call `clearTimeout` on teardown.",
  };
}

function familyWording({ shape, sizes, retained, label, path }: DeepGrowth): GrowthWording {
  const kept = keptPhrase(retained, label);
  if (shape === "list") {
    return {
      kind: "growing-list",
      standing: path ? "chain" : "instances",
      fallbackName: label,
      evidence: `is a linked structure that ${gainPhrase(sizes, label ? `${code(label)} node` : "node")}${kept}`,
      remedy: "Unlink nodes that are done with, or bound the chain's length.",
    };
  }
  const remedy = path
    ? "Follow the path, and drop the reference on teardown."
    : "No script refers to them, so the browser does: look for a promise that never settles, a connection that stays open, or a value logged to the console.";
  const common = { fallbackName: label || "(anonymous)", remedy };
  if (shape === "closure") {
    const evidence = `is a function that ${gainPhrase(sizes, "living closure")}${kept}`;
    return { ...common, kind: "growing-callbacks", standing: "closures", evidence };
  }
  if (shape === "instance") {
    const evidence = `${gainPhrase(sizes, "living instance")}${kept}`;
    return { ...common, kind: "growing-instances", standing: "instances", evidence };
  }
  const evidence = gainPhrase(sizes, "removed element");
  return { ...common, kind: "detached-elements", standing: "held", evidence, doubtful: true };
}

export function wordGrowth(growth: DeepGrowth): GrowthWording {
  const { shape, registration, sizes, retained } = growth;
  if (registration) return callbackWording(growth, registration.by, registration.label);
  if (shape === "WeakMap" || shape === "WeakSet") {
    return {
      kind: "growing-collection",
      standing: "held",
      fallbackName: shape,
      evidence: `is a ${shape} that ${gainPhrase(sizes, "living key")}${keptPhrase(retained).replace("It keeps", "Something else keeps")}`,
      remedy: `A ${shape} keeps no key alive. Find what else holds its keys, and release them there.`,
    };
  }
  return isHolder(shape) ? holderWording(growth) : familyWording(growth);
}

export function isHolder(shape: Shape): boolean {
  return shape !== "list" && shape !== "closure" && shape !== "instance" && shape !== "element";
}
