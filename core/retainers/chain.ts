import type { Retainer } from "../findings/finding.ts";
import { code } from "../findings/wording.ts";
import { type Frame, positionOf } from "../sources/positions.ts";
import type { Reading, Step } from "./protocol.ts";
import { type NamedVariable, nameDefinition, nameVariable, type RetentionSources } from "./source-names.ts";

/** A step of a path, in the source's names. */
export interface NamedStep extends Retainer {
  /** `gap`: steps that are left out. */
  type: Step["type"] | "gap";
  /** Of the object that it leads to, where that has a class of the page's. */
  className: string;
  /** Where a variable lives: "in the closure of connect". */
  scope: string;
  frame: Frame | null;
}

const MOST_SHOWN = 8;
/** Shorter names are a minifier's. */
const SHORTEST_NAME = 3;
const BLANK = { label: "", note: "", position: null, className: "", scope: "", frame: null };

export function isMangled(name: string): boolean {
  return name.length < SHORTEST_NAME;
}

function scopePhrase({ scope, within }: NamedVariable, quote: (name: string) => string): string {
  if (scope === "script") return "a top-level variable";
  if (scope === "module") return "a module's variable";
  return within ? `in the closure of ${quote(within)}` : "in a closure";
}

export function variableStep(variable: NamedVariable): NamedStep {
  const { name, position } = variable;
  const scope = scopePhrase(variable, String);
  return { ...BLANK, type: "variable", label: name, note: scopePhrase(variable, code), scope, position };
}

async function nameStep(step: Step, sources: RetentionSources): Promise<NamedStep> {
  const { type, label, isFunction } = step;
  const [variable, definition] = await Promise.all([
    step.variable && nameVariable(step.variable, sources),
    step.definition && nameDefinition(step.definition, sources),
  ]);
  const name = definition?.name ?? "";
  const frame = definition?.frame ?? null;
  const named = {
    ...BLANK,
    type,
    label,
    frame,
    position: positionOf(frame ?? undefined),
    className: isFunction ? "" : name,
  };
  if (variable) {
    const { position, ...rest } = variableStep(variable);
    return { ...rest, className: named.className, position: position ?? named.position };
  }
  if (type === "component") return { ...named, label: label || name || "Anonymous", note: "a component" };
  if (type === "instance") {
    const scope = "in an instance that a callback holds";
    return { ...named, label: name || label, note: "an instance that a callback holds", scope };
  }
  if (step.markup && !definition) return { ...named, note: "an element" };
  if (!definition) return named;
  if (isFunction) return { ...named, note: name ? `the function ${code(name)}` : "a function" };
  return { ...named, note: name ? `an instance of ${code(name)}` : "an instance" };
}

/** The first `end` steps, with a framework's own replaced by what they stand for. */
export function nameSteps(
  steps: readonly Step[],
  reading: Reading | null,
  sources: RetentionSources,
  end = steps.length,
): Promise<NamedStep[]> {
  const read = reading
    ? [...steps.slice(0, Math.min(reading.from, end)), ...reading.steps, ...steps.slice(reading.to, end)]
    : steps;
  return Promise.all(read.map((step) => nameStep(step, sources)));
}

/** The root and the last steps. */
export function abridge(steps: readonly NamedStep[]): NamedStep[] {
  const [root, ...rest] = steps;
  if (!root || rest.length <= MOST_SHOWN) return [...steps];
  return [root, { ...BLANK, type: "gap", label: "…" }, ...rest.slice(-MOST_SHOWN)];
}

function isJump({ type }: Pick<NamedStep, "type">): boolean {
  return type === "variable" || type === "component" || type === "internals";
}

function labelOf({ type, label }: NamedStep): string {
  return type === "component" ? `<${label}>` : label;
}

export function asRetainer(step: NamedStep): Retainer {
  return { label: labelOf(step), note: step.note, position: step.position };
}

/** `window.jQuery.cache`, `rows (in the closure of connect)`, `output → <Status> → useState()` */
export function pathText(steps: readonly NamedStep[]): string | null {
  const [root] = steps;
  if (!root) return null;
  const text = steps
    .map((step, index) => `${index > 0 && isJump(step) ? " → " : ""}${labelOf(step)}`)
    .join("");
  return root.scope ? `${text} (${root.scope})` : text;
}

type Labelled = Pick<NamedStep, "type" | "label" | "className">;

/** The last two names on the way, such as `events.change`, but none from before a variable. */
export function lastNames(steps: readonly Labelled[]): string {
  const from = steps.findLastIndex(
    (step, index) => index === 0 || isJump(step) || (step.type === "field" && index < steps.length - 1),
  );
  const isGlobal =
    steps.length === 2 && /^(?:window|self)$/.test(steps[0]?.label ?? "") && steps[1]?.type === "field";
  const labels = steps.slice(isGlobal ? 1 : from).map(({ label }) => label);
  return labels.join("").replace(/^\./, "");
}

/** `Emitter.listeners` where the holder's owner is of a class, and else the last names. */
export function holderName(steps: readonly Labelled[]): string | null {
  const end = steps.at(-1);
  if (!end) return null;
  const owner = steps.at(-2)?.className ?? "";
  return isJump(end) || isMangled(owner) ? lastNames(steps) : owner + end.label;
}
