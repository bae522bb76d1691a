import { ParallelArrayMap } from "../specimens/parallel-arrays.ts";

/** Under legacy mode the playground does what an old site does. */
export const isPolyfilled = typeof WeakMap === "undefined";

/** The copy is not frozen, so Keyhole can watch its methods without a hunt. */
function WeakMapPolyfill(): object {
  return { ...ParallelArrayMap() };
}

if (isPolyfilled) Object.assign(window, { WeakMap: WeakMapPolyfill });
