import { List } from "../base/containers.ts";
import { disguise } from "../base/disguise.ts";
import { type AnyFunction, apply, define, descriptorOf } from "../base/intrinsics.ts";
import { type Adapter, attempt } from "./adapter.ts";

/*
 * A setter on a framework's global would make `"angular" in window` true on every page. So adapters look
 * for their global at cues instead: things that a framework does as it loads, before it can be used.
 * They are reading `document.currentScript`, waiting for DOMContentLoaded and observing mutations.
 */

export const cued = new List<Adapter>();

export function cue(): void {
  for (const adapter of cued) attempt(adapter, adapter.onCue as () => void);
}

export function watchCurrentScript(): void {
  const native = descriptorOf(Document.prototype, "currentScript")?.get as AnyFunction;
  const standIn = {
    get currentScript(): unknown {
      cue();
      return apply(native, this, []);
    },
  };
  const get = disguise(descriptorOf(standIn, "currentScript")?.get as AnyFunction, native);
  define(Document.prototype, "currentScript", { get });
}
