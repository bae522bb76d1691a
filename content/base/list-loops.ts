import { List } from "./containers.ts";
import { define, isArray, ownKeys } from "./intrinsics.ts";

/*
 * The engine's array methods take their slow path for a List, at about seven times the cost of a loop. The reader and
 * the deep scan go through lists of a whole heap, so the reader brings loops. They pass over holes, as the natives do.
 */

type Visitor = (item: unknown, index: number, list: List<unknown>) => unknown;

function appendAll(list: List<unknown>, items: ArrayLike<unknown>): void {
  for (let index = 0; index < items.length; index++) if (index in items) list[list.length] = items[index];
}

const loops: Record<string, unknown> & ThisType<List<unknown>> = {
  push(...items: unknown[]): number {
    for (let index = 0; index < items.length; index++) this[this.length] = items[index];
    return this.length;
  },

  forEach(visit: Visitor): void {
    for (let index = 0, { length } = this; index < length; index++)
      if (index in this) visit(this[index], index, this);
  },

  some(test: Visitor): boolean {
    for (let index = 0, { length } = this; index < length; index++)
      if (index in this && test(this[index], index, this)) return true;
    return false;
  },

  filter(test: Visitor): List<unknown> {
    const kept = new List<unknown>();
    for (let index = 0, { length } = this; index < length; index++) {
      const item = this[index];
      if (index in this && test(item, index, this)) kept[kept.length] = item;
    }
    return kept;
  },

  map(change: Visitor): List<unknown> {
    const changed = new List<unknown>();
    const { length } = this;
    for (let index = 0; index < length; index++)
      if (index in this) changed[index] = change(this[index], index, this);
    if (changed.length < length) changed.length = length;
    return changed;
  },

  flatMap(change: Visitor): List<unknown> {
    const changed = new List<unknown>();
    for (let index = 0, { length } = this; index < length; index++) {
      if (!(index in this)) continue;
      const items = change(this[index], index, this);
      if (isArray(items)) appendAll(changed, items);
      else changed[changed.length] = items;
    }
    return changed;
  },
};

export function giveListsLoops(): void {
  const names = ownKeys(loops) as string[];
  for (let index = 0; index < names.length; index++) {
    const name = names[index] as string;
    define(List.prototype, name, { value: loops[name] });
  }
}
