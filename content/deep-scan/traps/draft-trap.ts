import { deref, hasOwn, root } from "../../base/intrinsics.ts";
import { List, SafeSet, SafeWeakMap, weakRef } from "../probe-toolkit.ts";
import { forEachReference } from "../references.ts";
import { isUnproxied, kindOf, ownValue } from "../reflection.ts";
import { type Call, observeCalls, type Undo, undoAll } from "../wrapping.ts";
import { isCopyingMethod } from "./add-trap.ts";

/*
 * A reducer changes frozen state through a draft, as Immer's do: a revocable Proxy whose target refers to the frozen
 * value. The value takes no trap, but the Proxy's handler is an ordinary object.
 */

/** Called within a reducer that `adds` a key to the draft, or else reads it whole. `boundary` is for `printStack`. */
export type OnDraftUse = (boundary: object, adds: boolean) => void;

interface Draft {
  base: WeakRef<object>;
  onUse: OnDraftUse;
}

/** A library shares its handlers among its drafts. Those that are wrapped stay alive until the trap is undone. */
const MOST_HANDLERS = 8;

/** An array's draft must have an array for its target, and keeps its record in there. */
function recordIn(target: object): unknown {
  return kindOf(target) === "Array" ? ownValue(target, 0) : target;
}

/** `listenerFor` picks the values whose drafts matter. */
export function trapDrafts(listenerFor: (base: object) => OnDraftUse | undefined): Undo {
  const drafts = new SafeWeakMap<object, Draft>();
  const handlers = new SafeSet<object>();
  const undos = new List<Undo>();

  function watchTrap(
    handler: object,
    trap: string,
    isUse: (base: object, key: PropertyKey) => boolean,
  ): Undo {
    return observeCalls(handler, trap, ({ args, boundary }) => {
      const draft = drafts.get(args[0] as object);
      const base = draft && deref(draft.base);
      if (base && isUse(base, args[1] as PropertyKey)) draft.onUse(boundary, trap === "set");
    });
  }

  function watchHandler(handler: object): void {
    if (handlers.has(handler) || handlers.size === MOST_HANDLERS) return;
    handlers.add(handler);
    undos.push(
      watchTrap(handler, "set", (base, key) => !hasOwn(base, key)),
      watchTrap(handler, "get", (_, key) => isCopyingMethod(key)),
      watchTrap(handler, "ownKeys", (base) => kindOf(base) === "Object"),
    );
  }

  function onDraft({ args: { 0: target, 1: handler } }: Call): void {
    if (!isUnproxied(target) || !isUnproxied(handler)) return;
    const record = recordIn(target);
    if (!isUnproxied(record) || kindOf(record) !== "Object") return;
    forEachReference(record, "Object", (base) => {
      const onUse = isUnproxied(base) && listenerFor(base);
      if (!onUse) return;
      drafts.set(target, { base: weakRef(base), onUse });
      watchHandler(handler);
    });
  }

  undos.push(observeCalls(ownValue(root, "Proxy") as object | undefined, "revocable", onDraft));
  return undoAll(undos);
}
