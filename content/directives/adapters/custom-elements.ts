import type { Phase } from "../../../core/protocol/directives.ts";
import { List, listFrom, SafeWeakMap } from "../../base/containers.ts";
import { type AnyFunction, bare, define, deleteProperty, isObject, root } from "../../base/intrinsics.ts";
import { takeStack } from "../../base/stacks.ts";
import { inheritedValue, ownDescriptor, ownValue, prototypeOf } from "../../values/reflection.ts";
import { type Adapter, afterWrites, attempt, intercept, onExpando } from "../adapter.ts";
import { type Call, firstBindingOn } from "../bindings.ts";
import { watched } from "../callbacks.ts";
import { type Directive, defineDirective } from "../directive-table.ts";
import { bindingFor, lastCall, logCall } from "../lifecycle.ts";
import { methodWrappers, ownerOf, wrapInherited } from "../methods.ts";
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
const nativeRegistry = root.CustomElementRegistry?.prototype;
const REGISTRY = "CustomElementRegistry";
let newestRegistry: object | undefined;
let nameBeingDefined: string | undefined;
let unseenName: string | undefined;

function directiveOf(definition: Definition, prototype: object): Directive | undefined {
  const { name, stack } = definition;
  definition.directive ??= defineDirective(customElements, name, stack, ownValue(prototype, "constructor"));
  return definition.directive;
}

/** The element has been given another prototype, as a hot update does, so its callbacks cannot be told apart. */
function doubtBindings(element: Element): void {
  for (let binding = isObject(element) && firstBindingOn(element); binding; binding = binding.sibling) {
    binding.isUnsure ||= binding.directive.adapter === customElements;
  }
}

function watchCallback(callback: AnyFunction | undefined, key: string, phase: Phase | null): AnyFunction {
  const begin = (element: Element): Call | undefined => {
    const prototype = (isObject(element) && prototypeOf(element)) as object;
    const definition = definitions.get(prototype);
    if (!definition) doubtBindings(element);
    if (definition?.callbacks[key] !== wrapper || !definition) return undefined;
    const directive = directiveOf(definition, prototype);
    if (!directive) return undefined;
    const binding = bindingFor(directive, phase, element, "tag", 0, definition.name);
    binding.scope = binding.element;
    binding.cleansUp = definition.cleansUp;
    return phase ? logCall(binding, phase, () => attributeLines(element)) : lastCall(binding);
  };
  const wrapper = watched(customElements, callback, begin, phase === null);
  return wrapper;
}

/** Answers with the keys that it added, for callbacks that the class does not have. */
function watchClass(name: string, prototype: object, stack: number | null): List<string> {
  const added = new List<string>();
  // One class can be defined in several registries, and each takes its own copy of the callbacks.
  const known = definitions.get(prototype);
  const callbacks: Record<string, unknown> = known?.callbacks ?? bare({});
  const isLit = inheritedValue(prototype, "performUpdate") !== undefined;
  const cleansUp = inheritedValue(prototype, "disconnectedCallback") !== undefined;
  const isWatchable = HOOKS.every(({ key, phase }) => {
    const owner = ownerOf(prototype, key);
    if (!phase && (!isLit || !owner || ownDescriptor(owner, "performUpdate"))) return true;
    if (!wrapInherited(prototype, key, (callback) => watchCallback(callback, key, phase))) {
      if (phase === "alter") return true;
      const value = callbacks[key] ?? watchCallback(undefined, key, phase);
      methodWrappers.set(value, true);
      added.push(key);
      define(prototype, key, { value, writable: true, configurable: true });
    }
    callbacks[key] = inheritedValue(prototype, key);
    return methodWrappers.has(callbacks[key] as object);
  });
  if (isWatchable) definitions.set(prototype, known ?? { name, stack, cleansUp, callbacks });
  else unseenName = name;
  return added;
}

function watchRegistry(registryClass = ownValue(root, REGISTRY)): void {
  const registryPrototype = ownValue(registryClass, "prototype") as object | undefined;
  if (!registryPrototype || registryPrototype === newestRegistry) return;
  newestRegistry = registryPrototype;
  intercept(registryPrototype, "define", (native, _, args: unknown[], wrapper) => {
    // An older polyfill shows itself only now.
    watchRegistry();
    const name = args[0];
    const prototype = ownValue(args[1], "prototype");
    // A polyfill defines a stand-in of the same name with the browser's registry.
    if (typeof name !== "string" || !isObject(prototype) || name === nameBeingDefined) return native();
    const added = attempt(customElements, () => watchClass(name, prototype, takeStack(wrapper)));
    const definition = definitions.get(prototype);
    nameBeingDefined = registryPrototype === nativeRegistry ? undefined : name;
    try {
      const result = native();
      if (definition) attempt(customElements, () => directiveOf(definition, prototype));
      return result;
    } finally {
      nameBeingDefined = undefined;
      // The registry has taken its own copy of the callbacks.
      added?.forEach((key) => void deleteProperty(prototype, key));
      if (!definition?.directive) definitions.delete(prototype);
    }
  });
}

/** Every class given to `customElements.define`, in any registry, a polyfill's too, and under any shadow root. */
export const customElements: Adapter = {
  framework: "Custom elements",
  leavesUncaught: true,

  install() {
    watchRegistry();
    // Each polyfill has a setting, which is made before it replaces the registry.
    const awaitPolyfill = (): void => afterWrites(customElements, root, REGISTRY, watchRegistry);
    onExpando(customElements, root, `${REGISTRY}Polyfill`, awaitPolyfill);
    onExpando(customElements, nativeRegistry, "forcePolyfill", awaitPolyfill);
  },

  onCue: watchRegistry,

  findUnseen: () => unseenName,
};
