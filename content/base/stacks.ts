import {
  CHARACTERS_PER_STACK_ENTRY,
  HUNT_STACK_ROOM,
  MAX_STACK_CHARACTERS,
} from "../../core/protocol/wire.ts";
import { allowance, type Budget } from "./budget.ts";
import { isAtCap } from "./caps.ts";
import { List, SafeMap } from "./containers.ts";
import {
  type AnyFunction,
  bare,
  dataOf,
  define,
  deleteProperty,
  descriptorOf,
  indexInText,
  NativeError,
  parseJson,
  quote,
  sliceText,
} from "./intrinsics.ts";

export const ORDINARY_FRAMES = 14;
/** A hunt's stacks must get past the frames of RxJS or React, to the user's code. */
const DEEP_FRAMES = 80;
/** In a burst that repeats itself, one event in so many still has a stack. A prime falls into step with few loops. */
export const STACK_EVERY = 7;
const { captureStackTrace } = NativeError;
const { set: assign } = Reflect;

/** The rest of the cap is kept for the lines that create and add. */
const SHARE_OF_CALLERS = 0.8;

/** Stacks share most of their frames, so a frame is one entry, and a longer stack lists its frames' ids, a line each. */
export const stackTable = new List<string>();
const stackIds = new SafeMap<string, number>();
const ordinaryRoom = { size: 1, characters: 0 };
const huntRoom = { size: HUNT_STACK_ROOM, characters: 0 };

function restore(key: string, descriptor: PropertyDescriptor | undefined): void {
  if (descriptor) define(NativeError, key, descriptor);
  else deleteProperty(NativeError, key);
}

/** Printing looks up `name` and `message`, where a page may have put getters on `Object.prototype`. */
class Holder {
  declare stack: unknown;
}
bare(Holder.prototype);

function capture(boundary: object): string {
  const holder = new Holder();
  captureStackTrace(holder, boundary as AnyFunction);
  const { stack } = holder;
  if (typeof stack !== "string") return "";
  // V8 starts with a header line; Firefox has none.
  const start = sliceText(stack, 0, 5) === "Error" ? 6 : 0;
  return sliceText(stack, start, start + MAX_STACK_CHARACTERS);
}

function captureDespiteSettings(boundary: object, frames: number): string {
  const limit = descriptorOf(NativeError, "stackTraceLimit");
  const prepare = descriptorOf(NativeError, "prepareStackTrace");
  const isHooked = "prepareStackTrace" in NativeError;
  const unhooked = prepare ? { value: undefined } : { configurable: true };
  if (isHooked && !define(NativeError, "prepareStackTrace", unhooked)) return "";
  try {
    if (limit) define(NativeError, "stackTraceLimit", { value: frames });
    else define(NativeError, "stackTraceLimit", { value: frames, configurable: true });
    return capture(boundary);
  } finally {
    restore("stackTraceLimit", limit);
    if (isHooked) restore("prepareStackTrace", prepare);
  }
}

/**
 * The stack below the newest call of `boundary`, printed at once: an unprinted one keeps every receiver on
 * it alive. Empty where the page's `prepareStackTrace` cannot be set aside, since printing would run it.
 */
export function printStack(boundary: object, frames = allowance > 1 ? DEEP_FRAMES : ORDINARY_FRAMES): string {
  const limit = dataOf(NativeError, "stackTraceLimit");
  const isPlain = typeof limit === "number" && !("prepareStackTrace" in NativeError);
  // Descriptors would add half to the cost of a short stack.
  if (!isPlain || !assign(NativeError, "stackTraceLimit", frames))
    return captureDespiteSettings(boundary, frames);
  try {
    return capture(boundary);
  } finally {
    NativeError.stackTraceLimit = limit;
  }
}

/** As `printStack`, or empty where a burst has used up the budget. */
export function printOnBudget(budget: Budget, boundary: object, frames?: number): string {
  if (--budget.skip >= 0) return "";
  budget.spend();
  return printStack(boundary, frames);
}

export function firstLine(stack: string): string {
  const end = indexInText(stack, "\n");
  return end < 0 ? stack : sliceText(stack, 0, end);
}

/** A slice keeps the whole of its parent string alive; a copy does not. */
export function copyText(text: string): string {
  return parseJson(quote(text));
}

/** Ends each changed line with a line break, and stops at the first that has no change. */
function mapLines(text: string, change: (line: string) => unknown): string {
  let changed = "";
  for (let rest = text; rest; ) {
    const line = firstLine(rest);
    const made = change(line);
    if (made === null) break;
    changed += `${made}\n`;
    rest = sliceText(rest, line.length + 1);
  }
  return changed;
}

/** `share` is how much of the cap may be taken before this is refused. */
function internEntry(entry: string, share: number): number | null {
  const known = stackIds.get(entry);
  if (known !== undefined) return known;
  // A hunt's deep stacks have room of their own, so that they leave the ordinary ones theirs.
  const room = allowance > 1 ? huntRoom : ordinaryRoom;
  if (isAtCap("stackCharacters", room.characters / room.size / share)) return null;
  const copy = copyText(entry);
  room.characters += copy.length + CHARACTERS_PER_STACK_ENTRY;
  stackIds.set(copy, stackTable.length);
  return stackTable.push(copy) - 1;
}

/** The id of a printed stack. Near the cap, a new one is cut to its first frame; at the cap, it has none. */
export function internStack(stack: string): number | null {
  const first = firstLine(stack);
  const frames = first !== stack && mapLines(stack, (line) => internEntry(line, SHARE_OF_CALLERS));
  return (frames ? internEntry(frames, SHARE_OF_CALLERS) : null) ?? (first ? internEntry(first, 1) : null);
}

export function stackAt(id: number): string {
  const entry = stackTable[id] as string;
  return firstLine(entry) === entry ? entry : mapLines(entry, (frame) => stackTable[+frame]);
}

/** Costs about 10 µs: ration it with a `Budget`. `boundary` is the wrapper that the page called. */
export function takeStack(boundary: object): number | null {
  return internStack(printStack(boundary));
}
