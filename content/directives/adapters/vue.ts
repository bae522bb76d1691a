import type { Phase } from "../../../core/protocol/directives.ts";
import { listFrom, SafeWeakMap } from "../../base/containers.ts";
import {
  type AnyFunction,
  apply,
  bare,
  bound,
  dataOf,
  define,
  descriptorOf,
  hasOwn,
  indexInText,
  isArray,
  isObject,
  root,
  sliceText,
} from "../../base/intrinsics.ts";
import { printStack } from "../../base/stacks.ts";
import { weakly } from "../../base/weak-refs.ts";
import { identify } from "../../values/handles.ts";
import { isConnected } from "../../values/nodes.ts";
import { isProxy, proxyWatch } from "../../values/proxies.ts";
import { functionName, keysOf, ownValue, sourceOf } from "../../values/reflection.ts";
import { type Adapter, afterWrites, attempt, globalProperty, isFunction } from "../adapter.ts";
import { table } from "../binding-table.ts";
import type { Call } from "../bindings.ts";
import { bindingOf } from "../bindings.ts";
import { invoke, locate, watched } from "../callbacks.ts";
import { type Directive, defineDirective } from "../directive-table.ts";
import { parentNode } from "../dom.ts";
import { bindingFor, logCall, nextCall } from "../lifecycle.ts";
import { kebabCase } from "../names.ts";
import { joinLines, optionLine, valueLines } from "../options.ts";
import {
  firstElement,
  followCurrentInstance,
  loadIfLean,
  logAlter,
  watchComponent,
} from "./vue-components.ts";
import { type Hooks, type Instance, keyIn, type VNode, type VueBinding } from "./vue-internals.ts";

type HookArgs = [element: Element, binding: VueBinding, vnode: VNode];

const MOST_ON_ONE_ELEMENT = 32;

/** Null for those that are left alone. */
const known = new SafeWeakMap<object, Directive | null>();
const instanceRefs = new SafeWeakMap<Instance, WeakRef<object>>();
const versions = new SafeWeakMap<Directive, number>();
/** Vue has one handler for all contexts, so only the first of them needs a careful look. */
const contextHandlers = new SafeWeakMap<object, true>();
const watchedFunctional = new SafeWeakMap<Instance, true>();

/** A production build of `<script setup>` keeps no name for its own directives. */
function nameOf(dir: Hooks, definition: object, instance: Instance): string {
  const forms = listFrom<unknown>([dir, definition]);
  let name = keyIn(instance.appContext.directives, forms);
  // A slot's content is rendered by a descendant of the component that wrote it.
  for (let owner: Instance | null = instance; owner && !name; owner = owner.parent) {
    name =
      keyIn(owner.directives ?? ownValue(owner.type, "directives"), forms) ?? keyIn(owner.setupState, forms);
  }
  const kebab = kebabCase(name ?? functionName(definition));
  if (sliceText(kebab, 0, 2) === "v-") return kebab;
  const component = ownValue(instance.type, "__name") ?? ownValue(instance.type, "name");
  return name ? `v-${kebab}` : `v-unnamed${typeof component === "string" ? ` in ${component}` : ""}`;
}

/** `v-show`, `v-model`, and directives with Vue 2's hooks, which the compatibility build looks up itself. */
function isLeftAlone(dir: Hooks, vnode: VNode): boolean {
  const { created, beforeMount, beforeUpdate, beforeUnmount, unmounted } = dir;
  if (isFunction(beforeMount) && beforeUnmount && indexInText(sourceOf(beforeMount), ".beforeEnter(") > 0)
    return true;
  if (created && beforeUpdate && !beforeUnmount && !unmounted && vnode.props?.["onUpdate:modelValue"])
    return true;
  return !!(dir.bind || dir.inserted || dir.update || dir.componentUpdated || dir.unbind);
}

/** A hot update may have moved a directive whose code it left as it was. */
function forgetOldPlace(directive: Directive, { type }: Instance): void {
  const version = identify(ownValue(type, "setup") ?? type);
  if (versions.get(directive) !== version) directive.stack = null;
  versions.set(directive, version);
}

function directiveFor(dir: Hooks, vnode: VNode, instance: Instance): Directive | null {
  // Vue turns a function into a fresh pair of hooks on every render.
  const { mounted } = dir;
  const definition = isFunction(mounted) && mounted === dir.updated ? mounted : dir;
  let directive = known.get(definition);
  if (directive === undefined) {
    const hook = mounted ?? dir.beforeMount ?? dir.created ?? dir.updated ?? dir.unmounted;
    // A component that makes its directive anew for each instance still has only the one.
    const source = sourceOf(hook);
    directive = isLeftAlone(dir, vnode)
      ? null
      : (defineDirective(vue, nameOf(dir, definition, instance), null, hook, source) ?? null);
    known.set(definition, directive);
    if (directive && instance.type.__hmrId) forgetOldPlace(directive, instance);
  }
  return directive;
}

/** Takes the place of `binding.dir`, so that the page's own directive object is never changed. */
class StandIn {
  readonly hooks: Hooks;
  readonly directive: Directive;
  readonly instance: Instance;
  readonly slot: number;

  constructor(hooks: Hooks, directive: Directive, instance: Instance, slot: number) {
    this.hooks = hooks;
    this.directive = directive;
    this.instance = instance;
    this.slot = slot;
  }
}

/** No call registers a directive where it can be seen, so its hook's line is taken as it reads its value. */
function locateOnRead(directive: Directive, binding: VueBinding): () => void {
  const { value } = binding;
  const restore = (): void => void define(binding, "value", { value, writable: true });
  define(binding, "value", {
    get: function get(): unknown {
      restore();
      attempt(vue, () => locate(directive, printStack(get)));
      return value;
    },
    set(changed: unknown) {
      restore();
      binding.value = changed;
    },
  });
  return () => descriptorOf(binding, "value")?.get && restore();
}

/** One for all of a component's bindings: a WeakRef is the dearest part of a binding. */
function refTo(instance: Instance): WeakRef<object> {
  let ref = bindingOf(instance)?.scope ?? instanceRefs.get(instance);
  if (!ref) {
    ref = weakly(instance) as WeakRef<Instance>;
    instanceRefs.set(instance, ref);
  }
  return ref;
}

function optionsOf({ value, arg, modifiers }: VueBinding): string {
  const flags = listFrom(keysOf(modifiers)).join(".");
  return joinLines([
    valueLines(value),
    arg ? optionLine("argument", arg) : "",
    flags && optionLine("modifiers", flags),
  ]);
}

function watchHook(key: string, phase: Phase | null, isAlwaysSeen: (hooks: Hooks) => unknown): void {
  function callHook(...args: HookArgs): unknown {
    const binding = args[1];
    const standIn = binding.dir as unknown as StandIn;
    const { hooks, directive } = standIn;
    const restore = directive.stack === null && directive.live < 2 && locateOnRead(directive, binding);
    binding.dir = hooks;
    try {
      return invoke(hooks[key] as AnyFunction, undefined, args);
    } finally {
      binding.dir = standIn as unknown as Hooks;
      if (restore) restore();
    }
  }

  function begin(_: unknown, args: HookArgs): Call {
    const { hooks, directive, instance, slot } = args[1].dir as unknown as StandIn;
    const binding = bindingFor(directive, phase, args[0], "template", slot, args[2].type as string);
    binding.scope ??= refTo(instance);
    binding.isUnsure = false;
    binding.cleansUp = !!(hooks.unmounted ?? hooks.beforeUnmount);
    // Suspense may drop a branch that never mounted.
    if (phase === "unload") nextCall(binding).unbalanced = false;
    return phase ? logCall(binding, phase, () => optionsOf(args[1])) : nextCall(binding);
  }

  const present = watched(vue, callHook, begin);
  const absent = watched(vue, undefined, begin);
  define(StandIn.prototype, key, {
    get(this: StandIn): unknown {
      const hook = this.hooks[key];
      return isFunction(hook) ? present : (hook ?? (isAlwaysSeen(this.hooks) ? absent : undefined));
    },
  });
}

/** Goes through what a component has just rendered, before Vue mounts or patches it. */
function watchTree(node: unknown, instance: Instance): void {
  if (isArray(node)) {
    for (let index = 0; index < node.length; index++) watchTree(node[index], instance);
    return;
  }
  if (typeof node !== "object" || node === null) return;
  const vnode = node as VNode;
  const { dirs, children } = vnode;
  for (let slot = 0; dirs && slot < dirs.length; slot++) {
    const binding = dirs[slot] as VueBinding;
    const { dir } = binding;
    const directive = !(dir instanceof StandIn) && !isProxy(dir) && directiveFor(dir, vnode, instance);
    // A component's root element also gets the directives that its parent put on the component.
    const place = instance.uid * MOST_ON_ONE_ELEMENT + slot;
    if (directive) binding.dir = new StandIn(dir, directive, instance, place) as unknown as Hooks;
  }
  // Vue passes each new instance to its vnode's `ce`, which is meant for custom elements.
  if (isFunction(vnode.type)) vnode.ce ??= onFunctionalInstance;
  if (isArray(children)) watchTree(children, instance);
  if (vnode.ssContent) watchTree([vnode.ssContent, vnode.ssFallback], instance);
}

/** A functional component has no render method to wrap, and no Proxy to announce it. */
function onFunctionalInstance(instance: Instance): void {
  if (!isFunction(instance.type) || watchedFunctional.has(instance)) return;
  watchedFunctional.set(instance, true);
  watchSubTree(instance);
}

function watchSubTree(instance: Instance): void {
  afterWrites(vue, instance, "subTree", (tree) => watchTree(tree, instance));
  watchTree(instance.subTree, instance);
}

/** A new template patches the old one's elements, and Vue does not tell a directive that it no longer has. */
function doubtDirectives(instance: Instance): void {
  const ref = refTo(instance);
  for (const binding of table) binding.isUnsure ||= binding.scope === ref && !binding.directive.isComponent;
}

function watchRenders(instance: Instance): void {
  if (instance.type.__hmrId) {
    // A hot update replaces the render function.
    watchSubTree(instance);
    afterWrites(vue, instance, "render", () => doubtDirectives(instance));
    return;
  }
  const { render } = instance;
  const hasNoUpdateHook = !instance.u;
  instance.render = function (this: unknown, ...args: unknown[]): unknown {
    if (hasNoUpdateHook && instance.isMounted) attempt(vue, logAlter, instance);
    const tree = apply(render, this, args);
    attempt(vue, watchTree, tree, instance);
    return tree;
  };
}

/** By its first beforeMount hook, the render function is final and has not yet run. */
function beforeFirstRender(this: Instance): void {
  attempt(vue, loadIfLean, this);
  attempt(vue, watchRenders, this);
}

function isContext(target: object): boolean {
  // A development build has a getter there.
  const instance = hasOwn(target, "$forceUpdate") ? (target as Hooks)._ : dataOf(target, "_");
  return isObject(instance) && !isProxy(instance) && dataOf(instance, "ctx") === target;
}

function onUnderscored(context: object, handler: object): void {
  const isKnown = contextHandlers.has(handler);
  if (!isKnown && !isContext(context)) return;
  const instance = (context as Hooks)._ as Instance;
  if (instance.proxy !== null || instance.bm !== null) return;
  if (!isKnown) contextHandlers.set(handler, true);
  if (!vue.isWatching) watchHooks();
  vue.isWatching = true;
  watchComponent(vue, instance);
  instance.bm = [bound(beforeFirstRender, instance)];
  // A functional root is first seen through a child.
  if (instance.parent === instance.root) onFunctionalInstance(instance.root);
}

function watchHooks(): void {
  followCurrentInstance();
  bare(StandIn.prototype);
  for (const key of listFrom(["created", "beforeMount", "beforeUpdate", "beforeUnmount"])) {
    watchHook(key, null, () => false);
  }
  watchHook("mounted", "load", () => true);
  watchHook("updated", "alter", (hooks) => hooks.beforeUpdate);
  watchHook("unmounted", "unload", () => true);
}

/** Each component instance is found as Vue puts a Proxy around its context. The devtools hook is not used. */
export const vue: Adapter = {
  framework: "Vue",

  install() {
    proxyWatch.onUnderscored = (context, handler) => attempt(vue, onUnderscored, context, handler);
  },

  /** KeepAlive, and libraries that borrow an element, give it another parent while its app runs on. */
  isParked(instance: Instance, element) {
    const appElement = instance.root.subTree?.el;
    return appElement && isConnected(appElement) && (!element || parentNode(element));
  },

  elementOf: (instance: Instance) => firstElement(instance.subTree),

  findUnseen() {
    const version = globalProperty("Vue", "version");
    const isVue2 = typeof version === "string" && version[0] === "2";
    return !vue.isWatching && (isVue2 ? version : ownValue(root, "__VUE__"));
  },
};
