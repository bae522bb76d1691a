import type { Phase } from "../../../core/protocol/directives.ts";
import { List, listFrom, SafeWeakMap } from "../../base/containers.ts";
import { wrapMethod } from "../../base/disguise.ts";
import { type AnyFunction, bare, define, deleteProperty, isObject, root } from "../../base/intrinsics.ts";
import { takeStack } from "../../base/stacks.ts";
import { inheritedValue, ownDescriptor, ownValue, prototypeOf } from "../../values/reflection.ts";
import { type Adapter, attempt, intercept } from "../adapter.ts";
import { watched } from "../callbacks.ts";
import { type Directive, defineDirective } from "../directive-table.ts";
import type { Call } from "../event-log.ts";
import { bindingFor, lastCall, logCall } from "../lifecycle.ts";
import { attributeLines } from "../options.ts";

/** A defined class. */
interface Definition {
  readonly name: string;
  readonly stack: number | null;
  readonly cleansUp: boolean;
  /** Its outermost callbacks. Those that they reach through `super` are not events of their own. */
  readonly callbacks: Record<string, unknown>;
  directive?: Directive | undefined;
}

/** Lit renders after `connectedCallback` has returned, and its last two hooks start things too. */
const HOOKS = listFrom<{ key: string; phase: Phase | null }>([
  { key: "connectedCallback", phase: "load" },
  { key: "disconnectedCallback", phase: "unload" },
  { key: "attributeChangedCallback", phase: "alter" },
  { key: "firstUpdated", phase: null },
  { key: "updated", phase: null },
]);

const definitions = new SafeWeakMap<object, Definition>();
const wrappers = new SafeWeakMap<object, true>();
let unseenName: string | undefined;

function directiveOf(definition: Definition, prototype: object): Directive | undefined {
  const { name, stack } = definition;
  definition.directive ??= defineDirective(customElements, name, stack, ownValue(prototype, "constructor"));
  return definition.directive;
}

function watchCallback(callback: AnyFunction | undefined, key: string, phase: Phase | null): AnyFunction {
  const begin = (element: Element): Call | undefined => {
    const prototype = (isObject(element) && prototypeOf(element)) as object;
    const definition = definitions.get(prototype);
    if (!definition || definition.callbacks[key] !== wrapper) return undefined;
    const directive = directiveOf(definition, prototype);
    if (!directive) return undefined;
    const binding = bindingFor(directive, phase, element, "tag", 0, definition.name);
    binding.scope = binding.element;
    binding.cleansUp = definition.cleansUp;
    return phase ? logCall(binding, phase, () => attributeLines(element)) : lastCall(binding);
  };
  const wrapper = watched(customElements, callback, begin, phase === null);
  wrappers.set(wrapper, true);
  return wrapper;
}

function ownerOf(prototype: object, key: string): object | null {
  let owner: object | null = prototype;
  while (owner && !ownDescriptor(owner, key)) owner = prototypeOf(owner);
  return owner;
}

/** Wraps methods where they stand, so that calls by hand are seen too. Answers with the keys that it added. */
function watchClass(name: string, prototype: object, stack: number | null): List<string> {
  const added = new List<string>();
  const callbacks: Record<string, unknown> = bare({});
  const isLit = inheritedValue(prototype, "performUpdate") !== undefined;
  const cleansUp = inheritedValue(prototype, "disconnectedCallback") !== undefined;
  const isWatchable = HOOKS.every(({ key, phase }) => {
    const owner = ownerOf(prototype, key);
    if (!phase && (!isLit || !owner || ownDescriptor(owner, "performUpdate"))) return true;
    if (!owner) {
      if (phase === "alter") return true;
      added.push(key);
      define(prototype, key, {
        value: watchCallback(undefined, key, phase),
        writable: true,
        configurable: true,
      });
    } else if (!wrappers.has(ownValue(owner, key) as object)) {
      wrapMethod(owner, key, (callback) => watchCallback(callback, key, phase));
    }
    callbacks[key] = inheritedValue(prototype, key);
    return wrappers.has(callbacks[key] as object);
  });
  if (isWatchable) definitions.set(prototype, { name, stack, cleansUp, callbacks });
  else unseenName = name;
  return added;
}

/** Every class given to `customElements.define`, in any registry and under any shadow root. */
export const customElements: Adapter = {
  framework: "Custom elements",
  leavesUncaught: true,

  install() {
    intercept(root.CustomElementRegistry?.prototype, "define", (native, _, args: unknown[], wrapper) => {
      const name = args[0];
      const prototype = ownValue(args[1], "prototype");
      if (typeof name !== "string" || !isObject(prototype) || definitions.has(prototype)) return native();
      const added = attempt(customElements, () => watchClass(name, prototype, takeStack(wrapper)));
      const definition = definitions.get(prototype);
      try {
        native();
        if (definition) attempt(customElements, () => directiveOf(definition, prototype));
      } finally {
        // The browser has taken its own copy of the callbacks.
        added?.forEach((key) => void deleteProperty(prototype, key));
        if (!definition?.directive) definitions.delete(prototype);
      }
      return undefined;
    });
  },

  findUnseen: () => unseenName,
};
