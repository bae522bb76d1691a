import { List, listFrom, SafeWeakMap } from "../../base/containers.ts";
import {
  type AnyFunction,
  apply,
  dataOf,
  define,
  deleteProperty,
  isArray,
  isObject,
  root,
  uncurry,
} from "../../base/intrinsics.ts";
import { type Ref, referent, weakly } from "../../base/weak-refs.ts";
import { watchAboveZone } from "../../resources/calls.ts";
import { isConnected } from "../../values/nodes.ts";
import { functionName, inheritedValue, ownValue } from "../../values/reflection.ts";
import { type Adapter, attempt, isFunction, onExpando } from "../adapter.ts";
import { type Binding, bindingOf, type Call } from "../bindings.ts";
import { runIn } from "../callbacks.ts";
import { defineComponent, openComponent, setInstance, watchMethod } from "../components.ts";
import type { Directive } from "../directive-table.ts";
import { lastCall, loadIfPending, logEvent, nextCall, unloadCall, unloadOnce } from "../lifecycle.ts";
import { changeLines } from "../options.ts";
import { watchSubscriptions } from "../subscriptions.ts";

/* The parts of Angular's internals that are used here. They are the same from Angular 15 on, in every build. */
interface Definition {
  type: { prototype: object };
  selectors: string[][];
  factory: AnyFunction;
}
interface TNode {
  index: number;
}
/** What the views of one template share. */
interface TView {
  firstCreatePass: boolean;
  /** A directive has its definition in `data`, and its factory in `blueprint`, at its index in the view. */
  data: unknown[];
  blueprint: unknown[];
  preOrderHooks: unknown[] | null;
}
/** A view: a header, then its nodes, bindings and directives. */
type LView = unknown[];
const HOST = 0;
export const TVIEW = 1;
const PARENT = 3;
const CONTEXT = 8;
const RENDERER = 11;
const ID = 19;
const ID_BEFORE_16 = 20;
const DESTROY_REF_CALLBACKS = 21;

/** Angular writes it on a node or directive, and then puts that one's view in its Map of views. */
const VIEW_KEY = "__ngContext__";

interface Watched {
  directive: Directive;
  hasInit: boolean;
  hasDestroy: boolean;
  factory?: AnyFunction;
}
/** The indices of a template's directives, and how far it has been searched for them. */
const templates = new SafeWeakMap<TView, { indices: List<number>; searched: number }>();
const known = new SafeWeakMap<Definition, Watched | null>();
const mapPrototype = Map.prototype;
const viewWithId: (registry: unknown, id: unknown) => LView | undefined = uncurry(mapPrototype.get);
/** Angular's Map of views. */
export let viewRegistry: Ref;
let hasRendered = false;

/** The component whose template a view is, or is embedded in. */
function componentAround(view: unknown): Binding | undefined {
  for (let each = view; isArray(each); each = each[PARENT]) {
    const binding = each[HOST] && bindingOf(each[CONTEXT]);
    if (binding) return binding;
  }
  return undefined;
}

export function nodeIn(slot: unknown): Node {
  return isArray(slot) ? nodeIn(slot[HOST]) : (slot as Node);
}

function settle(binding: Binding, instance: object, { hasInit, hasDestroy }: Watched): void {
  setInstance(binding, instance);
  binding.cleansUp ||= hasDestroy;
  if (!hasInit) loadIfPending(binding);
}

function watchFactory(factory: AnyFunction, watched: Watched): AnyFunction {
  return function (this: unknown, ...args: unknown[]): unknown {
    const view = args[args.length - 2] as LView;
    const node = nodeIn(view?.[(args[args.length - 1] as TNode)?.index]);
    const binding = node && !angular.failure && openComponent(watched.directive, componentAround(view), node);
    if (!binding) return apply(factory, this, args);
    const callbacks = (view[DESTROY_REF_CALLBACKS] as unknown[] | null)?.length;
    const instance = runIn(binding, nextCall, factory, this, args) as object;
    binding.cleansUp = (view[DESTROY_REF_CALLBACKS] as unknown[] | null)?.length !== callbacks;
    settle(binding, instance, watched);
    return instance;
  };
}

function beginInit(binding: Binding): Call {
  loadIfPending(binding);
  return lastCall(binding);
}

function beginChanges(binding: Binding, args: unknown[]): Call {
  logEvent(binding, "alter", () => changeLines(args[0]));
  return lastCall(binding);
}

function watchDefinition(definition: Definition): Watched | null {
  const { type, selectors } = definition;
  const { prototype } = type;
  // Where no source map will give a minified class its name, a selector says more.
  const className = functionName(type);
  const selector = className.length < 4 && (selectors[0]?.[0] || selectors[0]?.[1]);
  const directive = defineComponent(angular, selector || className, type);
  if (!directive) return null;
  directive.ownsScope = true;
  watchMethod(angular, prototype, "ngOnChanges", beginChanges);
  for (const key of listFrom(["ngAfterContentInit", "ngAfterViewInit"])) watchMethod(angular, prototype, key);
  const hasInit = watchMethod(angular, prototype, "ngOnInit", beginInit);
  const watched = {
    directive,
    hasInit,
    hasDestroy: watchMethod(angular, prototype, "ngOnDestroy", unloadCall),
  };
  return watched;
}

/** Before Angular 20, a component that code creates is constructed before its view can be seen. */
function adopt(view: LView, instance: object, watched: Watched, rawInit: unknown): void {
  const { preOrderHooks, firstChild } = view[TVIEW] as TView & { firstChild: TNode };
  const hook = listFrom(preOrderHooks ?? []).lastIndexOf(rawInit);
  if (preOrderHooks && hook >= 0) preOrderHooks[hook] = inheritedValue(instance, "ngOnInit");
  settle(openComponent(watched.directive, undefined, nodeIn(view[firstChild.index])), instance, watched);
}

/** A template's directives are known once its first view has got to their node, and before they are made. */
function watchTemplate(view: LView, tView: TView): void {
  const template = templates.get(tView) ?? { indices: new List<number>(), searched: 0 };
  templates.set(tView, template);
  const { data, blueprint } = tView;
  for (; template.searched < blueprint.length; template.searched++) {
    const index = template.searched;
    const definition = data[index] as Definition;
    const maker = blueprint[index] as { factory: AnyFunction };
    if (!ownValue(maker, "factory") || !ownValue(definition, "selectors")) continue;
    const rawInit = inheritedValue(definition.type.prototype, "ngOnInit");
    if (!known.has(definition)) known.set(definition, watchDefinition(definition));
    const watched = known.get(definition);
    if (!watched) continue;
    template.indices.push(index);
    // A hot update gives a definition its plain factory back.
    if (definition.factory !== watched.factory) watched.factory = watchFactory(definition.factory, watched);
    maker.factory = definition.factory = watched.factory;
    const made = view[index] as object;
    if (made !== maker && !bindingOf(made)) adopt(view, made, watched, rawInit);
  }
}

function unloadView(view: LView | undefined): void {
  const indices = templates.get(view?.[TVIEW] as TView)?.indices;
  for (let each = 0; indices && each < indices.length; each++) {
    const binding = bindingOf(view?.[indices[each] as number]);
    if (binding) unloadOnce(binding);
  }
}

/** Methods of its own let every other Map run at full speed. */
function watchRegistry(registry: Map<number, LView>, first: LView): void {
  angular.isWatching = true;
  watchAboveZone();
  viewRegistry = weakly(registry);
  const { set, delete: remove } = mapPrototype;
  let newestId = -1;
  const methods = {
    set(id: number, view: LView): unknown {
      const tView = view[TVIEW] as TView;
      if (tView.firstCreatePass) attempt(angular, watchTemplate, view, tView);
      // Angular sets one view again for each node and directive in it.
      if (id !== newestId) apply(set, registry, [id, view]);
      newestId = id;
      return registry;
    },
    delete(id: number): unknown {
      attempt(angular, unloadView, viewWithId(registry, id));
      newestId = -1;
      return apply(remove, registry, [id]);
    },
  };
  define(registry, "set", { value: methods.set });
  define(registry, "delete", { value: methods.delete });
  const renderer = first[RENDERER];
  watchSubscriptions(ownValue(ownValue(ownValue(renderer, "delegate") ?? renderer, "ngZone"), "onStable"));
}

/** Angular's Map has every living view, also those that it keeps off the document on purpose. */
export function isViewEntry(key: unknown, value: unknown): boolean {
  if (typeof key !== "number" || !isObject(ownValue(value, TVIEW))) return false;
  return ownValue(value, ID) === key || ownValue(value, ID_BEFORE_16) === key;
}

/** The very next entry that is put in any Map is the view. */
function catchRegistry(node: Record<string, unknown>): void {
  const set = dataOf(mapPrototype, "set");
  hasRendered = true;
  if (typeof node[VIEW_KEY] !== "number" || !isFunction(set)) return;
  function catchEntry(this: Map<number, LView>, id: number, view: LView): unknown {
    define(mapPrototype, "set", { value: set });
    if (isViewEntry(id, view)) {
      deleteProperty(root.Node.prototype, VIEW_KEY);
      attempt(angular, () => watchRegistry(this, view));
    }
    return this.set(id, view);
  }
  define(mapPrototype, "set", { value: catchEntry });
}

/** Angular keeps every view in one Map. Through it come the directives' factories and the end of each view. */
export const angular: Adapter = {
  framework: "Angular",

  install: () => onExpando(angular, Node.prototype, VIEW_KEY, catchRegistry),

  findUnseen: () => hasRendered && !angular.isWatching,

  /** Content that is not projected, and a view that is put aside, are still part of something. */
  isParked(instance: object) {
    const id = ownValue(instance, VIEW_KEY);
    const view = viewWithId(referent(viewRegistry), ownValue(id, "lViewId") ?? id);
    if (!view) return true;
    // Only a component that code created has to be destroyed by code, and what it renders goes with it.
    const { type, firstChild } = view[TVIEW] as { type: number; firstChild: TNode };
    return type !== 0 || view[PARENT] !== null || isConnected(nodeIn(view[firstChild.index]));
  },
};
