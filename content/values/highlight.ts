import { type AnyFunction, bare, deref, NativeWeakRef, root, uncurry } from "../base/intrinsics.ts";
import { isElement } from "./nodes.ts";

/** It ends by itself in case the panel closes mid-hover. */
const LONGEST_MS = 10_000;
const SHADOW = "inset 0 0 0 9999px rgb(111 168 220 / 66%)";
const OUTLINE = "2px solid rgb(26 115 232)";

const animate = uncurry(root.Element?.prototype.animate as AnyFunction);
const cancel = uncurry(root.Animation?.prototype.cancel as AnyFunction);

let current: WeakRef<Animation> | undefined;

/** An animation paints over the element without a change to the DOM that the page could observe. */
export function highlight(target: unknown): void {
  const previous = current && deref(current);
  if (previous) cancel(previous);
  current = undefined;
  if (!isElement(target)) return;
  const keyframes = bare({ boxShadow: [SHADOW, SHADOW], outline: [OUTLINE, OUTLINE] });
  current = new NativeWeakRef(animate(target, keyframes, LONGEST_MS));
}
