import { type List, listFrom } from "../../base/containers.ts";
import { type AnyFunction, isObject } from "../../base/intrinsics.ts";
import { keysOf, ownValue } from "../../values/reflection.ts";

/* The parts of Vue 3's internals that are used here. They are plain objects, the same in every build. */
export type Hooks = Record<string, unknown>;
export interface VueBinding {
  dir: Hooks;
  value: unknown;
  arg: unknown;
  modifiers: object;
}
export interface VNode {
  type: unknown;
  el: Node | null;
  props: Record<string, unknown> | null;
  dirs: VueBinding[] | null;
  children: unknown;
  component: Instance | null;
  ssContent: VNode | null;
  ssFallback: VNode | null;
  ce?: (instance: Instance) => void;
}
export interface Instance {
  uid: number;
  type: { __hmrId?: string };
  props: object;
  parent: Instance | null;
  root: Instance;
  appContext: { directives: object; components: object };
  directives: object | null;
  setupState: object;
  proxy: object | null;
  subTree: VNode | null;
  render: AnyFunction;
  isMounted: boolean;
  /** Its beforeMount, mounted, updated, beforeUnmount and unmounted hooks. */
  bm: AnyFunction[] | null;
  m: AnyFunction[] | null;
  u: AnyFunction[] | null;
  bum: AnyFunction[] | null;
  um: AnyFunction[] | null;
}

/** The name under which something is registered. */
export function keyIn(registry: unknown, forms: List<unknown>): string | undefined {
  const keys = listFrom(isObject(registry) ? keysOf(registry) : []);
  return keys.find(
    (key): key is string => typeof key === "string" && forms.includes(ownValue(registry, key)),
  );
}
