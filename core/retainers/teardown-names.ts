/** The scan in the page shares this file. */

/** The most final first: an object with both `destroy` and `close` needs only the former. */
export const TEARDOWNS = [
  "dispose",
  "destroy",
  "unsubscribe",
  "terminate",
  "teardown",
  "unmount",
  "disconnect",
  "close",
  "release",
  "kill",
  // Of objects that stand for WebAssembly memory. Some have `delete`, but so has a record that can be erased.
  "free",
] as const;

/** These may take options. With parameters, the others end something else: `unsubscribe(listener)`, `close(id)`. */
export const TEARDOWNS_WITH_OPTIONS = ["dispose", "destroy", "kill"] as const;

/** Any player or request has these. They are a teardown only on the objects of a library that the user calls. */
export const VAGUE_TEARDOWNS = ["unset", "cancel", "stop"] as const;
