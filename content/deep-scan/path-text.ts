import type { HolderPath } from "../../core/hunt/deep-protocol.ts";
import { root, sliceText } from "../base/intrinsics.ts";
import type { Link } from "./paths.ts";
import { classNameOf, List, probe, type SafeMap, textOf } from "./probe-toolkit.ts";
import { clip, isElement, kindOf, matches, nameOf } from "./reflection.ts";

type Step = Extract<Link, { from: object }>;
type Start = Extract<Link, { from: null }>;

const IDENTIFIER = /^[A-Za-z_$][\w$]*$/;
const INDEX = /^\d+$/;
const MOST_STEPS = 8;
/** Shorter class names are a minifier's. */
const SHORTEST_CLASS_NAME = 3;

function stepText({ from, key, hidden }: Step): string {
  if (hidden) return `.${key as string}`;
  const kind = kindOf(from);
  if (key === undefined) return ".keys()[…]";
  const keyText = clip(textOf(key, true), 40);
  if (kind === "Map" || kind === "WeakMap") return `.get(${keyText})`;
  if (typeof key === "string" && matches(IDENTIFIER, key)) return `.${clip(key, 40)}`;
  return `[${typeof key === "string" && matches(INDEX, key) ? clip(key, 40) : keyText}]`;
}

function scopeText({ scope, closure }: Start): string {
  if (!scope) return "in an instance that a callback holds";
  const { description } = scope;
  if (description === "Script") return "a top-level variable";
  if (description === "Module") return "a module's variable";
  const owner = sliceText(description, 0, 9) === "Closure (" ? sliceText(description, 9, -1) : "";
  const name = owner || (closure && nameOf(closure));
  return name ? `in the closure of ${clip(name, 60)}` : "in a closure";
}

/** `Emitter.listeners` where the owner is of a class, and else the last two names on the way. */
function shortName(parts: List<string>, last: Step | undefined): string {
  const end = parts.at(-1) as string;
  if (!last) return end;
  if (last.from === root && end[0] === ".") return sliceText(end, 1);
  if (!probe.isProxy(last.from) && kindOf(last.from) === "Object") {
    const className = classNameOf(last.from);
    if (className !== "Object" && className.length >= SHORTEST_CLASS_NAME) return clip(className, 60) + end;
  }
  const from = parts.findLastIndex(
    (part, index) => index < parts.length - 1 && (index === 0 || (part[0] === "." && part.at(-1) !== ")")),
  );
  const name = parts.slice(from).join("");
  return name[0] === "." ? sliceText(name, 1) : name;
}

export function describePath(value: object, links: SafeMap<object, Link>): HolderPath | null {
  const steps = new List<Step>();
  let link = links.get(value);
  for (; link?.from; link = links.get(link.from)) steps.push(link);
  if (!link) return null;
  steps.reverse();
  const parts = steps.slice(-MOST_STEPS).map(stepText);
  parts.unshift(steps.length > MOST_STEPS ? `${clip(link.name, 80)}…` : clip(link.name, 80));
  return {
    expression: clip(parts.join("")),
    variable: link.scope || link.byClass ? { name: clip(link.name, 80), scope: scopeText(link) } : null,
    name: clip(isElement(value) ? textOf(value) : shortName(parts, steps.at(-1))),
  };
}
