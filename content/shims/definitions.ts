import { wrapMethod } from "../base/disguise.ts";
import { type AnyFunction, quietly } from "../base/intrinsics.ts";
import { recording } from "../collections/recording.ts";
import { keysOf, ownValue } from "../values/reflection.ts";
import { watchMethods } from "./map-methods.ts";
import { considerMark } from "./marks.ts";
import { belongsToAddition } from "./records.ts";
import { isMapLike } from "./shapes.ts";
import { makeRoom } from "./survey.ts";

/* A bundled shim touches no global, but defines its methods and its marks through `Object`. */

/** Shorter names, apart from `valueOf`, could collide with the key's own. */
const SHORTEST_MARK = 9;

function isTelling(name: unknown): name is string {
  if (typeof name !== "string") return false;
  return name.length >= SHORTEST_MARK || name === "valueOf" || name === "set" || name === "delete";
}

function defined(owner: object, name: string, wrapper: object): void {
  if (recording.unobserved > 0) return;
  quietly(() => {
    if (belongsToAddition(wrapper)) return;
    if (name !== "set" && name !== "delete") {
      // Bundlers define every export by a getter, and classes their methods; neither is a mark.
      const type = typeof ownValue(owner, name);
      if (type !== "object" && type !== "number" && name !== "valueOf") return;
      makeRoom();
      considerMark(owner, name, wrapper);
    } else if (isMapLike(owner)) watchMethods(owner);
  });
}

export function watchDefinitions(): void {
  wrapMethod(Object, "defineProperty", (native: AnyFunction) => {
    const { defineOne } = {
      defineOne(owner: object, name: unknown, descriptor: unknown): unknown {
        native(owner, name, descriptor);
        if (isTelling(name)) defined(owner, name, defineOne);
        return owner;
      },
    };
    return defineOne;
  });
  wrapMethod(Object, "defineProperties", (native: AnyFunction) => {
    const { defineMany } = {
      defineMany(owner: object, descriptors: object): unknown {
        native(owner, descriptors);
        const names = keysOf(descriptors);
        for (let index = 0; index < names.length; index++) {
          const name = names[index];
          if (isTelling(name)) defined(owner, name, defineMany);
        }
        return owner;
      },
    };
    return defineMany;
  });
}
