// For tests, which run with `--expose-gc`.
import { setImmediate as nextTask } from "node:timers/promises";

/** Collects twice, with tasks between: a WeakRef keeps its target until its task ends, and finalizers run later. */
export async function collectGarbage(): Promise<void> {
  if (!globalThis.gc) throw new Error("Run Node with --expose-gc.");
  for (let round = 0; round < 2; round++) {
    await nextTask();
    globalThis.gc();
    await nextTask();
  }
}

/** Makes `count` objects, hands each to `use`, and keeps none of them. */
export function dropped(count: number, use: (object: object, index: number) => unknown): WeakRef<object>[] {
  return Array.from({ length: count }, (_, index) => {
    const object = {};
    use(object, index);
    return new WeakRef(object);
  });
}

export async function survivorsOf(refs: WeakRef<object>[]): Promise<number> {
  await collectGarbage();
  return refs.filter((ref) => ref.deref() !== undefined).length;
}
