import { allowance } from "../../base/budget.ts";
import { List } from "../../base/containers.ts";
import { disguiseFunction } from "../../base/disguise.ts";
import { type AnyFunction, apply, define, descriptorOf, quietly, root } from "../../base/intrinsics.ts";
import { identify } from "../../values/handles.ts";
import { classNameOf } from "../../values/reflection.ts";
import { padded, prototypeNamed, type See, watchCalls, watchConstructions } from "../calls.ts";
import { ownKey } from "../closables.ts";
import { Acquisition, acquire, type Key, ledger, type Resource } from "../ledger.ts";
import type { Listener } from "../listeners.ts";

/* Wrappers that a hunt puts on whatever the page has by then, and takes off again. */

const MARK = "~";
const undos = new List<() => void>();
let lastNumber = 0;

/** The key of an acquisition whose release goes unseen once the hunt is over. Without a name, it is a new one. */
export function huntedKey(name: string | number = `+${++lastNumber}`): Key {
  return MARK + name;
}

/** For an object that is a resource itself. It has the key by which its listeners are known as a part of it. */
export function acquireForHunt(resource: Resource, object: object, wrapper: object): void {
  identify(object);
  const acquisition = new Acquisition(resource, ownKey(object), classNameOf(object), object) as Listener;
  acquisition.isForHunt = true;
  acquire(acquisition, wrapper);
}

export function atHuntEnd(undo: () => void): void {
  undos.push(undo);
}

export function endHunt(): void {
  for (let undo = undos.pop(); undo; undo = undos.pop()) quietly(undo);
  ledger.forEach((each, key) => {
    if ((each as Listener).isForHunt || (typeof key === "string" && key[0] === MARK)) ledger.delete(key);
  });
}

/** Undoes what `change` does to a property, unless the page has changed it since. */
function undoable(owner: object | undefined, key: string, change: () => void): void {
  const before = owner && descriptorOf(owner, key);
  change();
  const after = owner && descriptorOf(owner, key);
  if (!before || !after) return;
  atHuntEnd(() => {
    const current = descriptorOf(owner, key);
    const isIntact =
      current?.value === after.value && current?.get === after.get && current?.set === after.set;
    if (isIntact) define(owner, key, before);
  });
}

/** The page may keep a wrapper beyond the hunt. */
function inHunt(see: See): See {
  return (self, args, wrapper, result) => allowance > 1 && see(self, args, wrapper, result);
}

export function huntCalls(owner: object | undefined, key: string, see: See): void {
  undoable(owner, key, () => watchCalls(owner, key, inHunt(see)));
}

export function huntConstructions(name: string, see: See): void {
  undoable(prototypeNamed(name), "constructor", () =>
    undoable(root, name, () => watchConstructions(name, inHunt(see))),
  );
}

/** Tells of each use of one half of an accessor. */
export function huntAccessor(owner: object | undefined, key: string, half: "get" | "set", see: See): void {
  const native: AnyFunction | undefined = owner && descriptorOf(owner, key)?.[half];
  if (!owner || !native) return;
  const tell = inHunt(see);
  const { wrapper }: { wrapper: AnyFunction } = {
    wrapper(this: unknown, ...args: unknown[]): unknown {
      const result = apply(native, this, args);
      quietly(() => tell(this as never, padded(args), wrapper, result as never));
      return result;
    },
  };
  undoable(owner, key, () => define(owner, key, { [half]: disguiseFunction(wrapper, native) }));
}
