import { listFrom, SafeWeakMap } from "../../base/containers.ts";
import { isArray, root } from "../../base/intrinsics.ts";
import { isElement } from "../../values/nodes.ts";
import { ownValue } from "../../values/reflection.ts";
import { type Adapter, isFunction } from "../adapter.ts";
import { bindingOf } from "../bindings.ts";
import { enter } from "../callbacks.ts";
import { defineComponent, openComponent, setInstance } from "../components.ts";
import type { Directive } from "../directive-table.ts";
import { lastCall, logEvent, unloadOnce } from "../lifecycle.ts";
import { valueLines } from "../options.ts";
import { type Instance, keyIn, type VNode } from "./vue-internals.ts";

/** The options whose function gives a component its place, the likeliest first. */
const CODE = listFrom(["setup", "data", "created", "mounted", "render"]);

/** By that function, since a hot update changes the options where they stand. */
const known = new SafeWeakMap<object, Directive | null>();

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
    directive = defineComponent(vue, name, CODE.map((option) => ownValue(type, option)).find(isFunction));
    known.set(key, directive);
  }
  return directive;
}

function readProps(instance: Instance): string {
  return valueLines(instance.props);
}

/** Its hooks come before the component's own, which are then part of the event. */
export function watchComponent(vue: Adapter, instance: Instance): void {
  const directive = directiveOf(vue, instance);
  if (!directive) return;
  let parent = instance.parent;
  while (parent && !bindingOf(parent)) parent = parent.parent;
  const binding = openComponent(directive, bindingOf(parent));
  setInstance(binding, instance);
  const load = (): void => {
    binding.cleansUp = !!instance.bum || instance.um?.length !== 1;
    logEvent(binding, "load", readProps);
  };
  instance.m = [load];
  instance.u = [() => logEvent(binding, "alter", readProps)];
  instance.um = [() => unloadOnce(binding)];
}

/** From Vue 3.3 on, each function in this list is told whose `setup` or hook is about to run. */
export function followCurrentInstance(): void {
  const setters = ownValue(root, "__VUE_INSTANCE_SETTERS__");
  if (!isArray(setters)) return;
  setters[setters.length] = (instance: object) => {
    const binding = bindingOf(instance);
    enter(binding && lastCall(binding));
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
