import { NATIVE_KINDS, type NativeKind } from "../../core/protocol/wire.ts";
import { listFrom, SafeWeakMap } from "../base/containers.ts";
import { disguise } from "../base/disguise.ts";
import {
  type AnyFunction,
  apply,
  bare,
  construct,
  define,
  isObject,
  NativeProxy,
  quietly,
  root,
} from "../base/intrinsics.ts";
import { internStack, printOnBudget } from "../base/stacks.ts";
import { weakly } from "../base/weak-refs.ts";
import { recording } from "../collections/recording.ts";
import { clip } from "../values/preview.ts";
import { functionName, ownValue } from "../values/reflection.ts";
import { watchMethods } from "./map-methods.ts";
import { mapStore, shimOfPrototype } from "./recognition.ts";
import { type ShimRecord, shimFor, shimStacks, shims, storeOf } from "./records.ts";
import { hasMethod } from "./shapes.ts";

/*
 * An accessor in a global's place would show, and would go with the page's `delete`. So the globals are
 * compared with the native ones whenever a script may have changed them: by identity, whatever they print.
 */

const kinds = listFrom(NATIVE_KINDS);
const nativePrototypes = kinds.map((kind) => ownValue(root[kind], "prototype"));
const compared = new SafeWeakMap<object, true>();

/** For a constructor that gives each map methods of its own. */
function watchFactory(kind: NativeKind, factory: AnyFunction, shim: ShimRecord, adder: "set" | "add"): void {
  const made = (map: object, trap: object): object => {
    quietly(() => {
      if (recording.unobserved > 0 || storeOf.has(map) || !hasMethod(map, adder)) return;
      watchMethods(map, adder);
      mapStore(shim, map, printOnBudget(shimStacks, trap));
    });
    return map;
  };
  const traps: Required<Pick<ProxyHandler<AnyFunction>, "apply" | "construct">> = bare({
    apply: (_, self, args) => made(apply(factory, self, args), traps.apply),
    construct: (_, args, newTarget) => made(construct(factory, args, newTarget), traps.construct),
  });
  const wrapper = disguise(new NativeProxy(factory, traps), factory);
  const prototype = ownValue(factory, "prototype");
  compared.set(wrapper, true);
  if (define(root, kind, { value: wrapper }) && ownValue(prototype, "constructor") === factory) {
    define(prototype as object, "constructor", { value: wrapper });
  }
}

/** `script` is the URL of the script that has just run, if one has. */
export function checkGlobals(script?: string): void {
  kinds.forEach((kind, index) => {
    const replacement = ownValue(root, kind);
    if (typeof replacement !== "function" || compared.has(replacement)) return;
    const prototype = ownValue(replacement, "prototype");
    const adder = index % 2 === 0 ? "set" : "add";
    const sharesMethods = isObject(prototype) && hasMethod(prototype, adder);
    // A wrapper around the native one is no shim, and neither is a page's own `Map` of the world.
    if (prototype === nativePrototypes[index] || (!sharesMethods && index < 2)) return;
    const shim = shimOfPrototype.get(prototype as object) ?? shimFor(`${kind} ${shims.size}`, "unknown");
    compared.set(replacement, true);
    if (!shim) return;
    const { facts } = shim;
    facts.replaces = kind;
    facts.name = clip(functionName(replacement));
    if (script) facts.definedStack ??= internStack(`    at ${clip(script, 2_000)}:1:1`);
    shim.definition = weakly(replacement);
    shim.watched = true;
    if (sharesMethods) {
      shimOfPrototype.set(prototype, shim);
      watchMethods(prototype, adder);
    } else watchFactory(kind, replacement as AnyFunction, shim, adder);
  });
}
