import { MAX_STACK_CHARACTERS } from "../../core/protocol/wire.ts";
import {
  type AnyFunction,
  apply,
  descriptorOf,
  getterOf,
  indexInText,
  NativeError,
  quietly,
  sliceText,
} from "../base/intrinsics.ts";
import { clip, textOf } from "../values/preview.ts";
import { classNameOf, inheritedValue, ownValue } from "../values/reflection.ts";

const domMessage = getterOf<string>(DOMException.prototype, "message");
let stackGetter = descriptorOf(Error.prototype, "stack")?.get;

function nativeStack(error: unknown): unknown {
  // V8 has it on each error. Making one at start-up would parse the whole probe again while DevTools is open.
  stackGetter ??= descriptorOf(new NativeError(), "stack")?.get;
  return apply(stackGetter as AnyFunction, error, []);
}

function messageOf(thrown: unknown): string | undefined {
  const message = inheritedValue(thrown, "message");
  return typeof message === "string" ? message : quietly(() => domMessage(thrown));
}

/** `TypeError: x is null`, or a preview of whatever else was thrown. */
export function errorText(thrown: unknown): string {
  const message = messageOf(thrown);
  return message === undefined ? textOf(thrown) : clip(`${classNameOf(thrown as object)}: ${clip(message)}`);
}

/** An error's frames. Empty where printing them would run the page's `prepareStackTrace` or a getter. */
export function errorFrames(thrown: unknown): string {
  const prepare = descriptorOf(NativeError, "prepareStackTrace");
  if (prepare?.value || prepare?.get || messageOf(thrown) === undefined) return "";
  const stack = ownValue(thrown, "stack") ?? quietly(() => nativeStack(thrown));
  if (typeof stack !== "string") return "";
  const start = indexInText(stack, "\n    at ") + 1;
  return sliceText(stack, start, start + MAX_STACK_CHARACTERS);
}
