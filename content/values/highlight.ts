import { bare, deref, NativeWeakRef } from "../base/intrinsics.ts";
import { animate, cancelAnimation, isElement } from "./nodes.ts";

/** It ends by itself in case the panel closes mid-hover. */
const LONGEST_MS = 10_000;
const SHADOW = "inset 0 0 0 9999px rgb(111 168 220 / 66%)";
const OUTLINE = "2px solid rgb(26 115 232)";

let current: WeakRef<Animation> | undefined;

/** An animation paints over the element without a change to the DOM that the page could observe. */
export function highlight(target: unknown): void {
  const previous = current && deref(current);
  if (previous) cancelAnimation(previous);
  current = undefined;
  if (!isElement(target)) return;
  const keyframes = bare({ boxShadow: [SHADOW, SHADOW], outline: [OUTLINE, OUTLINE] });
  current = new NativeWeakRef(animate(target, keyframes, LONGEST_MS));
}
