import { listFrom, SafeWeakMap } from "../../base/containers.ts";
import { type AnyFunction, apply, bound, isArray, root, uncurry } from "../../base/intrinsics.ts";
import { isElement } from "../../values/nodes.ts";
import { ownValue } from "../../values/reflection.ts";
import { type Adapter, isFunction } from "../adapter.ts";
import { type Binding, bindingOf } from "../bindings.ts";
import { enter } from "../callbacks.ts";
import { defineComponent, openComponent, setInstance } from "../components.ts";
import type { Directive } from "../directive-table.ts";
import { logEvent, unloadOnce } from "../lifecycle.ts";
import { valueLines } from "../options.ts";
import { type Instance, keyIn, type VNode } from "./vue-internals.ts";

/** The options whose function gives a component its place, the likeliest first. */
const CODE = listFrom(["setup", "data", "created", "mounted", "render"]);

const prepend = uncurry(Array.prototype.unshift);

/** By that function, since a hot update changes the options where they stand. */
const known = new SafeWeakMap<object, Directive | null>();

function codeOf(options: object): unknown {
  return CODE.map((option) => ownValue(options, option)).find(isFunction);
}

function directiveOf(vue: Adapter, { type, parent, appContext }: Instance): Directive | null {
  const key = (type.__hmrId && ownValue(type, "setup")) || type;
  let directive = known.get(key);
  if (directive === undefined) {
    const forms = listFrom<unknown>([type]);
    const name =
      ownValue(type, "name") ??
      ownValue(type, "__name") ??
      keyIn(ownValue(parent?.type, "components"), forms) ??
      keyIn(appContext.components, forms);
    directive = defineComponent(vue, name, codeOf(type));
    known.set(key, directive);
  }
  return directive;
}

function readProps(instance: Instance): string {
  return valueLines(instance.props);
}

/* Hooks are bound to their instance, which takes less memory than closures. */

function load(this: Instance): void {
  const binding = bindingOf(this) as Binding;
  // One of them is the probe's.
  binding.cleansUp = (this.bum?.length ?? 0) + (this.um?.length ?? 0) > 1;
  logEvent(binding, "load", readProps);
}

export function logAlter(instance: Instance): void {
  const binding = bindingOf(instance);
  if (binding) logEvent(binding, "alter", readProps);
}

function alter(this: Instance): void {
  logAlter(this);
}

function unload(this: Instance): void {
  unloadOnce(bindingOf(this) as Binding);
}

/** Queueing a hook is dear, so a lean binding's event waits its turn only if the component has hooks to wait with. */
function logLean(instance: Instance, hooks: AnyFunction[] | null, log: typeof load): void {
  if (hooks) prepend(hooks, bound(log, instance));
  else apply(log, instance, []);
}

function beforeUnmount(this: Instance): void {
  logLean(this, this.um, unload);
}

/** To be called before the component's own beforeMount hooks. */
export function loadIfLean(instance: Instance): void {
  if (!bindingOf(instance)?.isLean) return;
  logLean(instance, instance.m, load);
  // Without a hook, an alter is logged by the render function, which a hot update would replace.
  if (instance.type.__hmrId) instance.u ??= [];
  if (instance.u) prepend(instance.u, bound(alter, instance));
}

/** Its hooks come before the component's own, which are then part of the event. */
export function watchComponent(vue: Adapter, instance: Instance): void {
  const directive = directiveOf(vue, instance);
  if (!directive) return;
  let parent = instance.parent;
  while (parent && !bindingOf(parent)) parent = parent.parent;
  const binding = openComponent(directive, bindingOf(parent));
  setInstance(binding, instance);
  if (binding.isLean) instance.bum = [bound(beforeUnmount, instance)];
  else {
    instance.m = [bound(load, instance)];
    instance.u = [bound(alter, instance)];
    instance.um = [bound(unload, instance)];
  }
}

/** From Vue 3.3 on, each function in this list is told whose `setup` or hook is about to run. */
export function followCurrentInstance(): void {
  const setters = ownValue(root, "__VUE_INSTANCE_SETTERS__");
  if (!isArray(setters)) return;
  const first: AnyFunction = setters[0];
  // Vue calls a lone one directly, and makes a closure each time for more.
  setters[0] = (instance: object) => {
    first(instance);
    enter(bindingOf(instance));
  };
}

export function firstElement(node: unknown): Node | undefined {
  if (isArray(node)) {
    let found: Node | undefined;
    for (let index = 0; index < node.length && !found; index++) found = firstElement(node[index]);
    return found;
  }
  const { el, component, children } = (node ?? {}) as VNode;
  if (isElement(el)) return el;
  return component ? firstElement(component.subTree) : isArray(children) ? firstElement(children) : undefined;
}
