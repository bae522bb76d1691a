import { ParallelArrayMap } from "../specimens/parallel-arrays.ts";

/** Under legacy mode the playground does what an old site does. */
export const isPolyfilled = typeof WeakMap === "undefined";

if (isPolyfilled) Object.assign(window, { WeakMap: ParallelArrayMap });
