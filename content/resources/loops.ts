import { indexInText, sliceText } from "../base/intrinsics.ts";
import { firstLine } from "../base/stacks.ts";
import { referent } from "../base/weak-refs.ts";
import { functionName, sourceOf } from "../values/reflection.ts";
import { REARMS_OF_A_LOOP, type Timer } from "./timers.ts";

const BOUND = "bound ";
const LONGEST_FORWARDER = 60;
const NAME_CHARACTERS = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_$#";

function has(text: string, part: string): boolean {
  return indexInText(text, part) >= 0;
}

/** "poll", for `() => poll()` and `() => this.poll()`. */
function forwardedTo(source: string): string {
  if (source.length > LONGEST_FORWARDER) return "";
  let end = source.length - 1;
  while (end > 0 && source[end] !== "(") end--;
  let start = end;
  while (start > 0 && has(NAME_CHARACTERS, source[start - 1] as string)) start--;
  const isOthersMethod = source[start - 1] === "." && sliceText(source, start - 5, start) !== "this.";
  return isOthersMethod ? "" : sliceText(source, start, end);
}

/** As V8 and Firefox print a frame. */
function isFrameOf(frame: string, name: string): boolean {
  return (
    name !== "" &&
    (has(frame, `at ${name} (`) || has(frame, `.${name} (`) || indexInText(frame, `${name}@`) === 0)
  );
}

/** Whether it was seen to set itself again; or, for one too slow to be seen, whether its code says that it will. */
export function isLoop({ rearms, callback, stack }: Timer): boolean {
  if (rearms >= REARMS_OF_A_LOOP) return true;
  const source = sourceOf(referent(callback));
  const given = functionName(referent(callback));
  const name = indexInText(given, BOUND) === 0 ? sliceText(given, BOUND.length) : given;
  const setter = firstLine(stack);
  return (
    isFrameOf(setter, name) ||
    isFrameOf(setter, forwardedTo(source)) ||
    (name !== "" && has(source, `setTimeout(${name},`))
  );
}
