import { Budget } from "../base/budget.ts";
import { type AnyFunction, now, quietly } from "../base/intrinsics.ts";
import { internStack } from "../base/stacks.ts";
import { weakly } from "../base/weak-refs.ts";
import { type Adapter, isFunction } from "./adapter.ts";
import { Binding, bindingOf, type Call, markInstance, UNLOADED } from "./bindings.ts";
import { runIn, running, watched } from "./callbacks.ts";
import { type Directive, defineDirective, directives } from "./directive-table.ts";
import { printFunction } from "./function-prints.ts";
import { componentsByElement, lastCall, openBinding, setParent } from "./lifecycle.ts";
import { wrapInherited } from "./methods.ts";

/* What the adapters for components share. A component's binding belongs to its instance, not to an element. */

/** A library puts dozens of its own components between the user's and the one that acts. */
const MOST_OWNERS = 50;

/** So many of each component are recorded in full, whatever else the page does. */
const FEWEST_IN_FULL = 30;
/** A panel that has not asked for this long is closed. */
const LONGEST_POLL_MS = 10_000;

const inFull = new Budget(30, 0.05);
/** How many lean bindings there have been. */
export let leanCount = 0;
let inspectedAt = -LONGEST_POLL_MS;

/** Components with one name and one text are one, as those are that a function makes anew on each call. */
export function defineComponent(
  adapter: Adapter,
  name: unknown,
  code: unknown,
  place = printFunction(code),
): Directive | null {
  const directive = defineDirective(adapter, typeof name === "string" ? name : "", place, code, `${place}`);
  if (directive) directive.isComponent = true;
  return directive ?? null;
}

export function noteInspection(): void {
  inspectedAt = now();
  inFull.skip = 0;
  for (const directive of directives.values()) directive.isLongList = false;
}

export function openComponent(directive: Directive, parent: Binding | undefined, element?: Node): Binding {
  const isLean = ++directive.opened > FEWEST_IN_FULL && --inFull.skip >= 0;
  const binding = isLean
    ? new Binding(directive, undefined, "template", 0)
    : openBinding(directive, element, "template");
  binding.isLean = isLean;
  if (isLean) leanCount++;
  directive.isLongList ||= isLean;
  if (inFull.skip < 0 && now() > inspectedAt + LONGEST_POLL_MS) inFull.spend();
  setParent(binding, parent);
  return binding;
}

export function setInstance(binding: Binding, instance: object): void {
  if (!binding.isLean) binding.scope = weakly(instance);
  markInstance(instance, binding);
}

/** Wraps a lifecycle method of a component's class. Answers whether it has one. */
export function watchMethod(
  adapter: Adapter,
  object: object,
  key: string,
  begin: (binding: Binding, args: never) => Call = lastCall,
): boolean {
  return wrapInherited(object, key, (method) =>
    watched(adapter, method, (instance: object, args) => {
      const binding = bindingOf(instance);
      // A call through `super`, or from another of its callbacks, is no event of its own.
      return binding && binding !== running ? begin(binding, args) : undefined;
    }),
  );
}

/** It stands apart so that its closure does not hold the effect. */
function watchCleanup(binding: Binding, cleanup: AnyFunction): AnyFunction {
  binding.cleansUp = true;
  return function (this: unknown, ...args: unknown[]): unknown {
    return runIn(binding, lastCall, cleanup, this, args);
  };
}

/** Wraps a function that may return its own clean-up. */
export function watchEffect(
  binding: Binding,
  effect: AnyFunction,
  begin?: (binding: Binding) => void,
): AnyFunction {
  return function (this: unknown, ...args: unknown[]): unknown {
    begin?.(binding);
    const before = binding.holdings?.at(-1);
    const cleanup = runIn(binding, lastCall, effect, this, args);
    if (isFunction(cleanup)) return watchCleanup(binding, cleanup);
    const { holdings } = binding;
    if (holdings && holdings.at(-1) !== before) {
      const print = printFunction(effect);
      for (const holding of holdings.slice(holdings.indexOf(before as never) + 1)) holding.effect ??= print;
    }
    return cleanup;
  };
}

/** An entry of the stack table that lists the ids of a component and its ancestors, innermost first. */
export function ownerTag(binding: Binding | undefined): number | null {
  if (!binding?.directive.isComponent) return null;
  if (binding.owner === null) {
    let ids = "";
    let each: Binding | undefined = binding;
    for (let count = 0; each && count < MOST_OWNERS; count++, each = each.parent)
      ids += ` ${each.directive.id}`;
    binding.owner = internStack(ids);
  }
  return binding.owner;
}

function componentOf(object: object): Binding | undefined {
  const binding = quietly(() => bindingOf(object));
  return binding?.directive.isComponent ? binding : componentsByElement.get(object);
}

/** For a component's instance or first element, mounted or not. */
export function componentOwner(instance: object): number | null {
  return ownerTag(componentOf(instance));
}

export function unmountedComponent(instance: object): { directive: number; binding: number } | undefined {
  const binding = componentOf(instance);
  return binding?.state === UNLOADED ? { directive: binding.directive.id, binding: binding.id } : undefined;
}
