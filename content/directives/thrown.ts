import { MAX_STACK_CHARACTERS } from "../../core/protocol/wire.ts";
import {
  descriptorOf,
  getterOf,
  indexInText,
  NativeError,
  quietly,
  sliceText,
  uncurry,
} from "../base/intrinsics.ts";
import { clip, textOf } from "../values/preview.ts";
import { classNameOf, inheritedValue, ownValue } from "../values/reflection.ts";

const domMessage = getterOf<string>(DOMException.prototype, "message");
/** V8 puts the getter on each error, Firefox on the prototype. */
const stackGetter = (descriptorOf(new Error(), "stack") ?? descriptorOf(Error.prototype, "stack"))?.get;
const nativeStack: (error: unknown) => unknown = uncurry(stackGetter as () => unknown);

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
