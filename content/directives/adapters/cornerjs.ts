import type { Phase } from "../../../core/protocol/directives.ts";
import { listFrom } from "../../base/containers.ts";
import { disguise } from "../../base/disguise.ts";
import {
  type AnyFunction,
  apply,
  bare,
  define,
  descriptorOf,
  getPrototypeOf,
  isObject,
  lowerCase,
  NativeProxy,
  root,
  setPrototypeOf,
} from "../../base/intrinsics.ts";
import { takeStack } from "../../base/stacks.ts";
import { isElement } from "../../values/nodes.ts";
import { keysOf, ownDescriptor } from "../../values/reflection.ts";
import { type Adapter, attempt, isFunction, withCalls } from "../adapter.ts";
import { findBinding, LOADED } from "../bindings.ts";
import { watched } from "../callbacks.ts";
import { type Directive, defineDirective } from "../directive-table.ts";
import { bindingFor, logCall, setScope } from "../lifecycle.ts";
import { ownerOf } from "../methods.ts";
import { matchOf } from "../names.ts";
import { valueLines } from "../options.ts";

const { get: getProperty } = Reflect;

/** What the page sees as `window.directive`. */
let exposed: unknown;
let isAssigned = false;
let wasReplacedUnseen = false;

/** `phase` is null for an alter that also stands in for load. */
function watchCallback(
  directive: Directive,
  phase: Phase | null,
  callback: unknown,
  cleansUp: boolean,
): AnyFunction {
  return watched(cornerJs, callback as AnyFunction | undefined, (scope: unknown, args: unknown[]) => {
    // One release of 2013 passes unload the scope first.
    const element = phase === "unload" && !isElement(args[0]) ? args[1] : args[0];
    if (!isElement(element)) return undefined;
    const isLoaded = findBinding(directive, element, 0)?.state === LOADED;
    // CornerJS unloads a moved element, does not load it again, and unloads it once more when it goes.
    if (phase === "unload" && !callback && !isLoaded) return undefined;
    const actual = phase ?? (isLoaded ? "alter" : "load");
    const binding = bindingFor(directive, actual, element, matchOf(element, directive.name, "directive-"));
    setScope(binding, scope);
    binding.cleansUp = cleansUp;
    return logCall(binding, actual, () => valueLines(args[1]));
  });
}

/** Null for a getter, whose callback must not be taken for absent. */
function callbackIn(given: object, key: string): unknown {
  const descriptor = ownDescriptor(ownerOf(given, key) ?? given, key);
  return descriptor?.get ? null : descriptor?.value;
}

/** The same callbacks, watched; undefined where the arguments are not of CornerJS's shape. */
function watchDefinition(name: unknown, given: unknown, boundary: object): object | undefined {
  if (typeof name !== "string" || !isObject(given)) return undefined;
  const load = isFunction(given) ? given : callbackIn(given, "load");
  const alter = callbackIn(given, "alter");
  const unload = callbackIn(given, "unload");
  const callbacks = listFrom([load, alter, unload]).filter((callback) => callback !== undefined);
  if (callbacks.length === 0 || !callbacks.every(isFunction)) return undefined;
  const directive = defineDirective(cornerJs, lowerCase(name), takeStack(boundary), callbacks[0]);
  if (!directive) return undefined;
  directive.ownsScope = true;
  if (isFunction(given)) {
    // Some other library's `directive(name, fn)` would break if it got an object, so no unload can be added.
    directive.isSilent = true;
    return withCalls(given, watchCallback(directive, "load", given, false));
  }
  // A runtime may copy a definition's own properties, as well as look them up.
  const definition: Record<string, unknown> = bare({});
  for (const key of listFrom(keysOf(given))) {
    define(definition, key, { ...ownDescriptor(given, key), configurable: true });
  }
  const put = (key: string, value: AnyFunction): unknown =>
    define(definition, key, { value, writable: true, enumerable: true, configurable: true });
  put("unload", watchCallback(directive, "unload", unload, !!unload));
  if (load || !alter) put("load", watchCallback(directive, "load", load, !!unload));
  if (alter) put("alter", watchCallback(directive, load ? "alter" : null, alter, !!unload));
  setPrototypeOf(definition, given);
  return definition;
}

function register(runtime: AnyFunction, self: unknown, args: unknown[]): unknown {
  const definition = attempt(cornerJs, () => watchDefinition(args[0], args[1], register));
  if (definition) args[1] = definition;
  return apply(runtime, self, args);
}

function expose(value: unknown): unknown {
  if (value !== exposed) {
    exposed = isFunction(value) ? disguise(new NativeProxy(value, bare({ apply: register })), value) : value;
  }
  return exposed;
}

/** A function declaration or `defineProperty` replaces the setter without calling it. */
function watchReplacement(): boolean {
  const value: unknown = descriptorOf(root, "directive")?.value;
  if (!isFunction(value) || value === exposed) return false;
  if (!define(root, "directive", { value: expose(value) })) wasReplacedUnseen = true;
  return true;
}

/** `directive(name, {load, alter, unload})` as a global, whoever implements it. */
export const cornerJs: Adapter = {
  framework: "CornerJS",

  install() {
    if (watchReplacement() || descriptorOf(root, "directive")) return;
    define(root, "directive", {
      configurable: true,
      // Until it is assigned, the name may mean an element with that id.
      get: () => (isAssigned ? exposed : getProperty(getPrototypeOf(root) as object, "directive", root)),
      set(value: unknown) {
        isAssigned = true;
        define(root, "directive", { enumerable: true });
        expose(value);
      },
    });
  },

  onCue: watchReplacement,

  findUnseen() {
    wasReplacedUnseen ||= watchReplacement();
    return wasReplacedUnseen;
  },
};
