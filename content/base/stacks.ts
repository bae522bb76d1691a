import { MAX_STACK_CHARACTERS } from "../../core/protocol/wire.ts";
import { isAtCap } from "./caps.ts";
import { List, SafeMap } from "./containers.ts";
import {
  type AnyFunction,
  bare,
  define,
  deleteProperty,
  descriptorOf,
  indexInText,
  NativeError,
  parseJson,
  quote,
  sliceText,
} from "./intrinsics.ts";

const FRAMES = 14;
const { captureStackTrace } = NativeError;

export const stackTable = new List<string>();
const stackIds = new SafeMap<string, number>();
let storedCharacters = 0;

function restore(key: string, descriptor: PropertyDescriptor | undefined): void {
  if (descriptor) define(NativeError, key, descriptor);
  else deleteProperty(NativeError, key);
}

/**
 * The stack below the newest call of `boundary`, printed at once: an unprinted one keeps every receiver on
 * it alive. Empty where the page's `prepareStackTrace` cannot be set aside, since printing would run it.
 */
export function printStack(boundary: object, frames = FRAMES): string {
  const limit = descriptorOf(NativeError, "stackTraceLimit");
  const prepare = descriptorOf(NativeError, "prepareStackTrace");
  if (prepare && !define(NativeError, "prepareStackTrace", { value: undefined })) return "";
  try {
    if (limit) define(NativeError, "stackTraceLimit", { value: frames });
    else define(NativeError, "stackTraceLimit", { value: frames, configurable: true });
    const holder: { stack?: unknown } = bare({});
    captureStackTrace(holder, boundary as AnyFunction);
    const { stack } = holder;
    if (typeof stack !== "string") return "";
    // V8 starts with a header line; Firefox has none.
    const start = sliceText(stack, 0, 5) === "Error" ? 6 : 0;
    return sliceText(stack, start, start + MAX_STACK_CHARACTERS);
  } finally {
    restore("stackTraceLimit", limit);
    if (prepare) restore("prepareStackTrace", prepare);
  }
}

export function firstLine(stack: string): string {
  const end = indexInText(stack, "\n");
  return end < 0 ? stack : sliceText(stack, 0, end);
}

/** A slice keeps the whole of its parent string alive; a copy does not. */
export function copyText(text: string): string {
  return parseJson(quote(text));
}

/** The id of a printed stack. Near the cap, a new one is cut to its first frame; at the cap, it has none. */
export function internStack(stack: string): number | null {
  if (stack === "") return null;
  const known = stackIds.get(stack);
  if (known !== undefined) return known;
  const first = firstLine(stack);
  if (first !== stack && isAtCap("stackCharacters", storedCharacters * 1.25)) return internStack(first);
  if (isAtCap("stackCharacters", storedCharacters)) return null;
  const stored = copyText(stack);
  storedCharacters += stored.length;
  stackIds.set(stored, stackTable.length);
  return stackTable.push(stored) - 1;
}

/** Costs about 10 µs: ration it with a `Budget`. `boundary` is the wrapper that the page called. */
export function takeStack(boundary: object): number | null {
  return internStack(printStack(boundary));
}
