import { List, listFrom, SafeWeakMap } from "../../base/containers.ts";
import { disguiseFunction, undisguised } from "../../base/disguise.ts";
import {
  type AnyFunction,
  apply,
  define,
  enumerableNames,
  getPrototypeOf,
  hasOwn,
  indexInText,
  isArray,
  isObject,
  quietly,
  root,
  sliceText,
} from "../../base/intrinsics.ts";
import { takeStack } from "../../base/stacks.ts";
import { referent, weakly } from "../../base/weak-refs.ts";
import { isElement } from "../../values/nodes.ts";
import { functionName, inheritedValue, ownValue } from "../../values/reflection.ts";
import {
  type Adapter,
  afterCalls,
  attempt,
  globalProperty,
  intercept,
  isFunction,
  withCalls,
} from "../adapter.ts";
import { type Binding, type Call, findBinding, firstBindingOn, LOADED } from "../bindings.ts";
import { running, watched } from "../callbacks.ts";
import { type Directive, defineDirective } from "../directive-table.ts";
import { bindingFor, lastCall, logCall, openBinding, setScope, unloadCall } from "../lifecycle.ts";
import { kebabCase, matchOf } from "../names.ts";
import { attributeLines, changeLines } from "../options.ts";

interface Scope {
  $id: number;
  $$childHead: Scope | null;
  $$nextSibling: Scope | null;
}
type Wrapped = ArrayLike<Node> & { data(key: string): unknown };
/** A directive definition object. */
interface Ddo {
  name?: string;
  compile?: AnyFunction;
  link?: unknown;
  controller?: unknown;
  scope?: unknown;
  require?: unknown;
}
interface Definition {
  ddo: Ddo;
  directive: Directive;
  /** One name can have several definitions, which all bind. */
  slot: number;
}
interface Angular {
  module: AnyFunction;
  element: object;
}

/** What unloads when a scope is destroyed. The first is the scope's own binding, except at the root. */
const bindingsByScope = new SafeWeakMap<object, List<Binding>>();
const seen = new SafeWeakMap<object, true>();
let lastSlot = 0;

function isFirstSight(object: object): boolean {
  return !seen.has(object) && !!seen.set(object, true);
}

function tieToScope(binding: Binding, scope: object): void {
  setScope(binding, scope);
  let tied = bindingsByScope.get(scope) ?? new List<Binding>();
  // Bindings come and go on a scope that stays.
  if (tied.length >= 64 && (tied.length & (tied.length - 1)) === 0) {
    tied = tied.filter(({ state, element }) => state === LOADED && (!element || referent(element)));
  }
  tied.push(binding);
  bindingsByScope.set(scope, tied);
}

/** A scope knows no element of its own; it is given the first one that is made for it. */
function placeScope(scope: object, node: Node | undefined): void {
  const own = bindingsByScope.get(scope)?.[0];
  if (node && own?.directive.builtIn && !hasOwn(scope, "$$transcluded"))
    own.element ??= weakly(node) as WeakRef<Node>;
}

function load({ ddo, directive, slot }: Definition, scope: object, node: Node): Call {
  const binding = bindingFor(directive, "load", node, matchOf(node, directive.name, "x-"), slot);
  tieToScope(binding, scope);
  if (ddo.scope) placeScope(scope, node);
  return logCall(binding, "load", () => (isElement(node) ? attributeLines(node) : ""));
}

/** A directive loads with its first callback: its controller, else its pre-link, else its post-link. */
function watchLinks(definition: Definition, links: unknown): unknown {
  const { pre, post }: { pre?: AnyFunction; post?: AnyFunction } = isFunction(links)
    ? { post: links }
    : (links ?? {});
  const { ddo, directive, slot } = definition;
  const watchLink = (link: AnyFunction | undefined, isFirst: boolean): AnyFunction =>
    watched(angularJs, link, (_, args: [object, Wrapped]) => {
      const node = args[1][0] as Node;
      const binding = findBinding(directive, node, slot);
      if (!binding || (isFirst && !ddo.controller)) return load(definition, args[0], node);
      return lastCall(binding);
    });
  if (pre) return { pre: watchLink(pre, true), post: post && watchLink(post, false) };
  if (!post && (ddo.controller || ddo.require)) {
    // AngularJS would resolve `require` for a link function that stood in, and throw where that fails.
    if (!ddo.controller) directive.lost++;
    return links;
  }
  // A decorator that calls what `compile` returns must get the same shape.
  if (isFunction(links)) return watchLink(post, true);
  return post ? { post: watchLink(post, true) } : watchLink(undefined, true);
}

function watchDdo(name: string, made: unknown, definitions: List<Definition>): unknown {
  const ddo: Ddo = isFunction(made) ? { compile: () => made } : (made as Ddo);
  const { compile, link, controller } = ddo;
  const code = isArray(controller) ? controller[controller.length - 1] : controller;
  const directive = defineDirective(
    angularJs,
    kebabCase(name),
    null,
    listFrom([made, link, compile, code]).find(isFunction),
  );
  if (!directive) return made;
  directive.ownsScope = !!ddo.scope;
  const definition = { ddo, directive, slot: ++lastSlot };
  definitions.push(definition);
  if (!isFirstSight(ddo)) return ddo;
  // One element can name a directive twice, as a tag and an attribute. Both get the same attributes object.
  const uses = new SafeWeakMap<object, number>();
  ddo.compile = function (this: unknown, ...args: unknown[]): unknown {
    const links = compile ? apply(compile, this, args) : link;
    const watch = (): unknown => {
      const attributes = args[1];
      const use = uses.get(attributes as object) ?? 0;
      if (isObject(attributes)) uses.set(attributes, use + 1);
      return watchLinks({ ...definition, slot: definition.slot + use / 100 }, links);
    };
    return attempt(angularJs, watch) ?? links;
  };
  return ddo;
}

function watchFactory(name: string, factory: unknown, definitions: List<Definition>): unknown {
  if (!isObject(factory)) return factory;
  const make = (injector: { invoke: AnyFunction }): unknown => {
    const made = injector.invoke(factory);
    return (isObject(made) && attempt(angularJs, () => watchDdo(name, made, definitions))) || made;
  };
  make.$inject = ["$injector"];
  make.$$moduleName = ownValue(factory, "$$moduleName");
  return make;
}

function watchControllerHooks(controller: object, binding: Binding): void {
  const watchHook = (key: string, begin: (self: unknown, args: object[]) => Call): void => {
    // A controller may answer with an object that it shares, whose hooks are wrapped already.
    const hook = undisguised(inheritedValue(controller, key));
    if (!isFunction(hook)) return;
    const value = disguiseFunction(watched(angularJs, hook, begin), hook);
    define(controller, key, { value, writable: true, configurable: true });
    if (key === "$onDestroy") binding.cleansUp = true;
  };
  watchHook("$onInit", () => lastCall(binding));
  watchHook("$postLink", () => lastCall(binding));
  watchHook("$onChanges", (_, args) => logCall(binding, "alter", () => changeLines(args[0])));
  watchHook("$onDestroy", () => unloadCall(binding));
}

/** A controller that belongs to no directive, as with `ng-controller` or a route, binds to its scope. */
function loadController(expression: unknown, scope: object, node: Node | undefined): Call | undefined {
  const text = typeof expression === "string" ? expression : functionName(expression) || "controller";
  const directive = defineDirective(angularJs, sliceText(text, 0, indexInText(`${text} `, " ")), null);
  if (!directive) return undefined;
  const binding = openBinding(directive, isElement(node) ? node : undefined, "scope");
  binding.label = directive.name;
  tieToScope(binding, scope);
  placeScope(scope, node);
  return logCall(binding, "load");
}

function watchControllers(native: AnyFunction, definitions: List<Definition>): AnyFunction {
  const immediate = watched(angularJs, native, (_, args: unknown[]) => {
    const scope = ownValue(args[1], "$scope");
    return isObject(scope) ? loadController(args[0], scope, undefined) : undefined;
  });
  return withCalls(native, (...args: unknown[]): unknown => {
    const { 0: expression, 1: locals, 2: isDeferred } = args;
    if (isDeferred !== true) return apply(immediate, undefined, args);
    // For directives, Angular first makes the bare instance, and runs its constructor through `init` later.
    const init: AnyFunction = apply(native, undefined, args);
    const scope = ownValue(locals, "$scope");
    const wrapped = ownValue(locals, "$element") as Wrapped | undefined;
    if (!isObject(scope) || !wrapped) return init;
    let call: Call | undefined;
    const construct = watched(angularJs, init, () => {
      const isOwner = ({ ddo }: Definition): boolean =>
        ddo.controller === expression &&
        wrapped.data(`$${ddo.name}Controller`) === ownValue(init, "instance");
      const owner = definitions.find(isOwner);
      if (owner) call = load(owner, scope, wrapped[0] as Node);
      else if (typeof expression === "string") call = loadController(expression, scope, wrapped[0]);
      return call;
    });
    return withCalls(init, () => {
      const controller = construct() as object;
      attempt(angularJs, () => call && watchControllerHooks(controller, call.binding));
      return controller;
    });
  });
}

function watchDestroyListener(binding: Binding, listener: AnyFunction): AnyFunction {
  binding.cleansUp = true;
  return watched(angularJs, listener, () => unloadCall(binding));
}

function collectTied(scope: Scope, tied: List<Binding>): List<Binding> {
  bindingsByScope.get(scope)?.forEach((binding) => void tied.push(binding));
  for (let child = scope.$$childHead; child; child = child.$$nextSibling) collectTied(child, tied);
  return tied;
}

function unloadIfLoaded(binding: Binding): void {
  if (binding.state === LOADED) logCall(binding, "unload");
}

function watchScopes(prototype: object): void {
  const directive = defineDirective(angularJs, "$scope", null);
  if (!directive) return;
  directive.builtIn = true;
  directive.ownsScope = true;
  afterCalls(angularJs, prototype, "$new", (scope: Scope) => {
    const binding = openBinding(directive, undefined, "scope");
    binding.label = `Scope ${scope.$id}`;
    binding.cleansUp = true;
    tieToScope(binding, scope);
    logCall(binding, "load");
  });
  intercept(prototype, "$on", (native, scope: Scope, args: unknown[]) => {
    const isOwnScope = running?.scope && referent(running.scope) === scope;
    if (running && isOwnScope && args[0] === "$destroy" && isFunction(args[1])) {
      args[1] = watchDestroyListener(running, args[1]);
    }
    return native();
  });
  // A listener of the probe's would outlive its binding on a scope that stays.
  intercept(prototype, "$destroy", (native, scope: Scope) => {
    const tied = attempt(angularJs, () => collectTied(scope, new List()));
    const result = native();
    attempt(angularJs, () => tied?.forEach(unloadIfLoaded));
    return result;
  });
}

/** Removing an element through jqLite or jQuery unloads what does not wait for its scope. */
function watchRemovals(jqLite: object): void {
  afterCalls(angularJs, jqLite, "cleanData", (_, args: ArrayLike<Node>[]) => {
    for (const node of listFrom(args[0] ?? [])) {
      for (let binding = firstBindingOn(node); binding; binding = binding.sibling) {
        if (binding.directive.adapter === angularJs && !binding.cleansUp) unloadIfLoaded(binding);
      }
    }
  });
}

function watchCompile(native: AnyFunction): AnyFunction {
  return withCalls(native, (...compileArgs: unknown[]): unknown => {
    const link: unknown = apply(native, undefined, compileArgs);
    if (!isFunction(link)) return link;
    return withCalls(link, (...args: unknown[]): unknown => {
      const linked: Wrapped | undefined = apply(link, undefined, args);
      attempt(angularJs, () => placeScope(args[0] as object, linked?.[0]));
      return linked;
    });
  });
}

/** Runs for each injector, after Angular's own directives are registered and before any others. */
function configure(compileProvider: object, provide: { decorator: AnyFunction }): void {
  const definitions = new List<Definition>();
  const decorate = (service: string, watch: (delegate: never) => unknown): void =>
    provide.decorator(service, [
      "$delegate",
      (delegate: never) => attempt(angularJs, () => watch(delegate)) ?? delegate,
    ]);
  intercept(compileProvider, "directive", (native, _, args: unknown[]) => {
    attempt(angularJs, () => {
      const { 0: named, 1: factory } = args;
      if (typeof named === "string") args[1] = watchFactory(named, factory, definitions);
      else if (isObject(named)) {
        const factories: Record<string, unknown> = {};
        // As Angular reads it: a bundled module's exports are getters.
        for (const name of namesIn(named))
          factories[name] = watchFactory(name, (named as typeof factories)[name], definitions);
        args[0] = factories;
      }
    });
    return native();
  });
  decorate("$rootScope", (rootScope: Scope) => watchScopes(getPrototypeOf(rootScope) as object));
  decorate("$controller", (native: AnyFunction) => watchControllers(native, definitions));
  decorate("$compile", watchCompile);
}

/** Registration takes a name, or an object of names. */
function namesIn(named: unknown): List<string> {
  return listFrom(isObject(named) ? enumerableNames(named) : [named]).filter(
    (name) => typeof name === "string",
  ) as List<string>;
}

function watchModules(angular: Angular): void {
  const { module } = angular;
  let isConfigured = false;
  afterCalls(angularJs, angular, "module", (made: object) => {
    // angular-loader.js defines modules before Angular itself is there.
    const core = !isConfigured && quietly(() => module("ng"));
    if (core) {
      isConfigured = true;
      angularJs.isWatching = true;
      core.config([
        "$compileProvider",
        "$provide",
        (a: object, b: never) => void attempt(angularJs, () => configure(a, b)),
      ]);
      watchRemovals(angular.element);
    }
    if (!isFirstSight(made)) return;
    for (const key of listFrom(["directive", "component", "controller"])) {
      afterCalls(angularJs, made, key, (_, args: unknown[], wrapper) => {
        const stack = takeStack(wrapper);
        for (const name of namesIn(args[0]))
          defineDirective(angularJs, key === "controller" ? name : kebabCase(name), stack);
      });
    }
  });
}

/** AngularJS always makes its global, bundled or not, and reads `document.currentScript` just after. */
export const angularJs: Adapter = {
  framework: "AngularJS",

  onCue() {
    const angular = ownValue(root, "angular") as Angular | undefined;
    if (!isObject(angular) || !isFirstSight(angular)) return;
    if (hasOwn(angular, "module")) return watchModules(angular);
    define(angular, "module", {
      configurable: true,
      set(value: unknown) {
        define(angular, "module", { value, writable: true, enumerable: true });
        attempt(angularJs, () => watchModules(angular));
      },
    });
  },

  findUnseen: () => !angularJs.isWatching && globalProperty("angular", "bootstrap"),
};
