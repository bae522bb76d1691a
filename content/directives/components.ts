import { SafeWeakMap } from "../base/containers.ts";
import type { AnyFunction } from "../base/intrinsics.ts";
import { internStack } from "../base/stacks.ts";
import { weakly } from "../base/weak-refs.ts";
import { type Adapter, isFunction } from "./adapter.ts";
import { type Binding, type Call, UNLOADED } from "./bindings.ts";
import { run, running, watched } from "./callbacks.ts";
import { type Directive, defineDirective } from "./directive-table.ts";
import { printFunction } from "./function-prints.ts";
import { lastCall, openBinding, setParent } from "./lifecycle.ts";
import { wrapInherited } from "./methods.ts";

/* What the adapters for components share. A component's binding belongs to its instance, not to an element. */

/** A library puts dozens of its own components between the user's and the one that acts. */
const MOST_OWNERS = 50;

export const bindingsByInstance = new SafeWeakMap<object, Binding>();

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

export function openComponent(directive: Directive, parent: Binding | undefined, element?: Node): Binding {
  const binding = openBinding(directive, element, "template");
  setParent(binding, parent);
  return binding;
}

export function setInstance(binding: Binding, instance: object): void {
  binding.scope = weakly(instance);
  bindingsByInstance.set(instance, binding);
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
      const binding = bindingsByInstance.get(instance);
      // A call through `super`, or from another of its callbacks, is no event of its own.
      return binding && binding !== running ? begin(binding, args) : undefined;
    }),
  );
}

/** It stands apart so that its closure does not hold the effect. */
function watchCleanup(binding: Binding, cleanup: AnyFunction): AnyFunction {
  binding.cleansUp = true;
  return function (this: unknown, ...args: unknown[]): unknown {
    return run(lastCall(binding), cleanup, this, args);
  };
}

/** Wraps a function that may return its own clean-up. */
export function watchEffect(
  binding: Binding,
  effect: AnyFunction,
  begin: (binding: Binding) => Call = lastCall,
): AnyFunction {
  return function (this: unknown, ...args: unknown[]): unknown {
    const before = binding.holdings?.at(-1);
    const cleanup = run(begin(binding), effect, this, args);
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

/** For a framework's instance of a component, mounted or not. */
export function componentOwner(instance: object): number | null {
  return ownerTag(bindingsByInstance.get(instance));
}

export function unmountedComponent(instance: object): { directive: number; binding: number } | undefined {
  const binding = bindingsByInstance.get(instance);
  return binding?.state === UNLOADED ? { directive: binding.directive.id, binding: binding.id } : undefined;
}
