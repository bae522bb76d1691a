import type { Phase } from "../../../core/protocol/directives.ts";
import { List, SafeMap } from "../../base/containers.ts";
import { disguiseFunction, wrapMethod } from "../../base/disguise.ts";
import { type AnyFunction, define, indexInText, isArray, sliceText } from "../../base/intrinsics.ts";
import { internStack, printStack } from "../../base/stacks.ts";
import { referent } from "../../base/weak-refs.ts";
import { mapSize } from "../../values/brands.ts";
import { identify } from "../../values/handles.ts";
import { isElement } from "../../values/nodes.ts";
import { inheritedValue, keysOf, ownValue, prototypeOf } from "../../values/reflection.ts";
import { type Adapter, afterCalls, globalProperty, isFunction } from "../adapter.ts";
import type { Call } from "../bindings.ts";
import { invoke, running, watched } from "../callbacks.ts";
import { defineDirective } from "../directive-table.ts";
import { bindingFor, logCall, nextCall, setScope } from "../lifecycle.ts";
import { attributeLines } from "../options.ts";

const VALUE_CALLBACK = "ValueChanged";
const NO_MODULES = new SafeMap();

/** The stack from the line that called `application.register` or `load`. */
function belowRegistration(stack: string): string {
  const framesAfter = (method: string): string | undefined => {
    // As V8 and Firefox print a method's frame.
    const inV8 = indexInText(stack, `.${method} (`);
    const at = inV8 < 0 ? indexInText(stack, `\n${method}@`) : inV8;
    return at < 0 ? undefined : sliceText(stack, indexInText(stack, "\n", at + 1) + 1);
  };
  return framesAfter("register") ?? framesAfter("load") ?? stack;
}

function hooksOf(prototype: object): List<{ key: string; phase: Phase | null }> {
  const hooks = new List<{ key: string; phase: Phase | null }>();
  hooks.push({ key: "initialize", phase: null }, { key: "connect", phase: "load" });
  hooks.push({ key: "disconnect", phase: "unload" });
  for (let owner = prototypeOf(prototype); owner; owner = prototypeOf(owner)) {
    const keys = keysOf(owner);
    for (let index = 0; index < keys.length; index++) {
      const key = keys[index];
      if (typeof key === "string" && sliceText(key, -VALUE_CALLBACK.length) === VALUE_CALLBACK) {
        hooks.push({ key, phase: "alter" });
      }
    }
  }
  return hooks;
}

/** Stimulus's own Controller has an empty `disconnect`, so a clean-up is a second one in the chain. */
function overridesDisconnect(prototype: object): boolean {
  let found = 0;
  for (let owner: object | null = prototype; owner; owner = prototypeOf(owner)) {
    if (ownValue(owner, "disconnect")) found++;
  }
  return found > 1;
}

/** `prototype` belongs to the subclass that Stimulus makes for each registration, out of the page's sight. */
function watchController(prototype: object, controllerClass: object, stack: number | null): void {
  stimulus.isWatching = true;
  const hooks = hooksOf(prototype);
  const base = prototypeOf(prototype) as object;
  const cleansUp = overridesDisconnect(base);

  function watchHook(callback: AnyFunction, phase: Phase | null): AnyFunction {
    return watched(stimulus, callback, (controller: object): Call | undefined => {
      // A mixin's own `connect` that passes on to the class's is one event.
      const isPassedOn =
        running?.scope && running.call?.phase === phase && referent(running.scope) === controller;
      if (isPassedOn && phase !== "alter") return undefined;
      const context = ownValue(controller, "context");
      const scope = ownValue(context, "scope");
      const element = ownValue(scope, "element");
      const name = ownValue(scope, "identifier");
      const directive = typeof name === "string" && defineDirective(stimulus, name, stack, controllerClass);
      if (!directive || !isElement(element)) return undefined;
      // Two applications on one page each give an element a controller.
      const application = ownValue(ownValue(context, "module"), "application") ?? prototype;
      const binding = bindingFor(directive, phase, element, "attribute", identify(application));
      setScope(binding, controller);
      binding.cleansUp = cleansUp;
      if (phase) return logCall(binding, phase, () => attributeLines(element, `data-${name}-`));
      // A callback written as a class field hides the prototype's.
      for (const hook of hooks) wrapMethod(controller, hook.key, (field) => watchHook(field, hook.phase));
      return nextCall(binding);
    });
  }

  for (const { key, phase } of hooks) {
    const callback = inheritedValue(base, key);
    if (!isFunction(callback)) continue;
    // Looked up on each call, since the page may yet change its class.
    const { inherited } = {
      inherited(this: unknown, ...args: unknown[]): unknown {
        return invoke(inheritedValue(base, key) as AnyFunction, this, args);
      },
    };
    const value = disguiseFunction(watchHook(inherited, phase), callback);
    define(prototype, key, { value, writable: true, configurable: true });
  }
}

/** Stimulus subclasses each controller that is registered, and links the two with `Reflect.setPrototypeOf`. */
export const stimulus: Adapter = {
  framework: "Stimulus",

  install() {
    afterCalls(stimulus, Reflect, "setPrototypeOf", (_, args: object[], wrapper) => {
      if (!isFunction(args[1]) || !isArray(inheritedValue(args[1], "blessings"))) return;
      const stack = internStack(belowRegistration(printStack(wrapper, 20)));
      watchController(ownValue(args[0], "prototype") as object, args[1], stack);
    });
  },

  findUnseen: () =>
    !stimulus.isWatching &&
    mapSize(ownValue(globalProperty("Stimulus", "router"), "modulesByIdentifier") ?? NO_MODULES) > 0,
};
