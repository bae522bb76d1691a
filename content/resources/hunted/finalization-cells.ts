import { KEEPS_ITS_TARGET } from "../../../core/protocol/wire.ts";
import { SafeWeakMap } from "../../base/containers.ts";
import { isObject } from "../../base/intrinsics.ts";
import { type Ref, referent, weakly } from "../../base/weak-refs.ts";
import { identify } from "../../values/handles.ts";
import { firstKeys, ownValue } from "../../values/reflection.ts";
import { prototypeNamed } from "../calls.ts";
import { Acquisition, acquire, type Resource } from "../ledger.ts";
import { huntCalls, huntedKey } from "./until-hunt-ends.ts";

/** Its `callback` is the held value, which the registry keeps until the target dies. */
interface Cell extends Acquisition {
  registry: Ref;
  /** Shared by the cells of one unregister token. */
  group: Group | undefined;
}

interface Group {
  registry: number;
  isUnregistered: boolean;
}

const DEEPEST = 2;
const GLANCED_PROPERTIES = 12;
const groups = new SafeWeakMap<WeakKey, Group>();

function refersTo(value: unknown, target: object, depth: number): boolean {
  if (value === target) return true;
  if (!isObject(value) || depth === 0) return false;
  return firstKeys(value, GLANCED_PROPERTIES).some((key) =>
    refersTo(ownValue(value, key), target, depth - 1),
  );
}

function groupFor(token: WeakKey, registry: number): Group {
  const known = groups.get(token);
  const group =
    known?.registry === registry && !known.isUnregistered ? known : { registry, isUnregistered: false };
  groups.set(token, group);
  return group;
}

export const finalizationCells: Resource = {
  kind: "finalization-cell",
  watch() {
    const prototype = prototypeNamed("FinalizationRegistry");
    huntCalls(
      prototype,
      "register",
      (registry: object, { 0: target, 1: held, 2: token }: WeakKey[], wrapper) => {
        if (!isObject(target)) return;
        const cell = new Acquisition(
          finalizationCells,
          huntedKey(),
          refersTo(held, target, DEEPEST) ? KEEPS_ITS_TARGET : "",
          target,
          held,
        ) as Cell;
        cell.registry = weakly(registry);
        cell.group = token && groupFor(token, identify(registry));
        acquire(cell, wrapper);
      },
    );
    huntCalls(prototype, "unregister", (_, args: WeakKey[], __, didRemove: boolean) => {
      const group = groups.get(args[0] as WeakKey);
      if (group && didRemove) group.isUnregistered = true;
    });
  },
  lasts: ({ registry, group }: Cell) => referent(registry) && !group?.isUnregistered,
};
