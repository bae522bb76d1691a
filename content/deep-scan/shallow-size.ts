import { ceil, getPrototypeOf, getterOf, isView, quietly } from "../base/intrinsics.ts";
import { matches } from "../base/patterns.ts";
import { isWeak, type Kind } from "./reflection.ts";

/** V8's sizes in a browser, where a reference takes four bytes. */

const OBJECT_HEADER = 12;
const CLOSURE = 32;
/** It is made with room for four properties. */
const EMPTY_OBJECT = 28;
const BOXED_NUMBER = 12;
const LARGEST_SMALL_INTEGER = 2 ** 30;
/** Past this an object's properties are in a hash table. */
const MOST_FAST_PROPERTIES = 128;
/** A look at a string's characters joins its pieces, which for a longer one could take more memory than there is. */
export const LONGEST_READ_STRING = 50_000_000;
const BEYOND_LATIN_1 = /[\u0100-\uffff]/;

const typedArrayPrototype = getPrototypeOf(Uint8Array.prototype) as object;
const lengthOfBuffer = getterOf<number>(ArrayBuffer.prototype, "byteLength");

const bufferOfTypedArray = getterOf<object>(typedArrayPrototype, "buffer");
const bufferOfDataView = getterOf<object>(DataView.prototype, "buffer");

/** The ArrayBuffer that an object is, or is a view of. */
export function bufferOf(value: object): object | undefined {
  if (isView(value)) return quietly(() => bufferOfTypedArray(value)) ?? bufferOfDataView(value);
  return getPrototypeOf(value) === ArrayBuffer.prototype ? value : undefined;
}

export function bytesOfBuffer(buffer: object): number {
  return quietly(() => lengthOfBuffer(buffer)) ?? 0;
}

export function bytesOfCharacter(text: string): number {
  return text.length <= LONGEST_READ_STRING && matches(BEYOND_LATIN_1, text) ? 2 : 1;
}

/** What a string or a number takes beyond the slot that has it. An array keeps its numbers unboxed. */
export function bytesOfPrimitive(value: unknown, ownerKind: Kind): number {
  if (typeof value === "string")
    return value === "" ? 0 : OBJECT_HEADER + 4 * ceil((value.length * bytesOfCharacter(value)) / 4);
  if (
    typeof value !== "number" ||
    (value % 1 === 0 && value < LARGEST_SMALL_INTEGER && -value < LARGEST_SMALL_INTEGER)
  )
    return 0;
  return ownerKind === "Array" ? 4 : BOXED_NUMBER;
}

/** A hash table is on average two thirds full. */
export function bytesOfSlot(kind: Kind, size: number): number {
  if (kind === "Map") return 20;
  if (kind === "Set" || isWeak(kind)) return 15;
  return kind !== "Array" && size > MOST_FAST_PROPERTIES ? 24 : 4;
}

export function shallowSize(kind: Kind, size: number): number {
  if (kind === "function") return CLOSURE;
  if (kind === "Object" && size === 0) return EMPTY_OBJECT;
  return (kind === "Object" ? OBJECT_HEADER : 2 * OBJECT_HEADER) + size * bytesOfSlot(kind, size);
}
