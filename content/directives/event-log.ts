import { CAPS } from "../../core/protocol/wire.ts";
import { isAtCap } from "../base/caps.ts";
import { List } from "../base/containers.ts";
import { now } from "../base/intrinsics.ts";
import { referent } from "../base/weak-refs.ts";
import { textOf } from "../values/preview.ts";
import type { Binding, Call } from "./bindings.ts";

/** Long options would otherwise multiply the log's memory. */
const MOST_CHARACTERS = 500_000;

export const ring = new List<Call | undefined>();
export let oldest = 0;
let characters = 0;
export let logged = 0;

/** A lean binding's events are rows of numbers, which the garbage collector has no need to look at or move. */
export const LEAN_COLUMNS = 6;
export let leanRows: Float64Array | undefined;
const NativeFloat64Array = Float64Array;

/** Answers with the place in the ring for the next event. */
function makeRoom(): number {
  while (characters > MOST_CHARACTERS || logged - oldest >= CAPS.directiveEvents) {
    if (oldest === 0) isAtCap("directiveEvents", CAPS.directiveEvents);
    const place = oldest++ % CAPS.directiveEvents;
    characters -= ring[place]?.characters ?? 0;
    ring[place] = undefined;
  }
  return logged++ % CAPS.directiveEvents;
}

export function append(call: Call): void {
  characters += call.characters;
  ring[makeRoom()] = call;
}

let leanTime = 0;
let leanLogged = -1;

export function appendLean({ id, directive, parent, depth }: Binding, isLoad: boolean): void {
  // Reading the clock for each would double the cost.
  if (logged % 32 === 0 || logged !== leanLogged) leanTime = now();
  const place = makeRoom();
  leanLogged = logged;
  ring[place] = undefined;
  const at = place * LEAN_COLUMNS;
  leanRows ??= new NativeFloat64Array(CAPS.directiveEvents * LEAN_COLUMNS);
  leanRows[at] = +isLoad;
  leanRows[at + 1] = leanTime;
  leanRows[at + 2] = directive.id;
  leanRows[at + 3] = id;
  leanRows[at + 4] = parent?.id ?? 0;
  leanRows[at + 5] = depth;
}

/** A burst leaves only the tag's name; the rest can be read for as long as the element lives. */
export function labelOf({ label, element: ref }: Binding): string {
  const element = label[0] !== "<" && ref && referent(ref);
  return element ? textOf(element) : label;
}
