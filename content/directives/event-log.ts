import type { LoggedEvent, Phase } from "../../core/protocol/directives.ts";
import { CAPS, MAX_PAGE_ROWS } from "../../core/protocol/wire.ts";
import { isAtCap } from "../base/caps.ts";
import { List } from "../base/containers.ts";
import { max } from "../base/intrinsics.ts";
import { isSliceOver } from "../base/slices.ts";
import { referent } from "../base/weak-refs.ts";
import { textOf } from "../values/preview.ts";
import type { Binding, Call } from "./bindings.ts";

/** Long options would otherwise multiply the log's memory. */
const MOST_CHARACTERS = 500_000;

const ring = new List<Call | undefined>();
let oldest = 0;
let characters = 0;
export let logged = 0;

export function append(call: Call): void {
  characters += call.characters;
  while (characters > MOST_CHARACTERS || logged - oldest >= CAPS.directiveEvents) {
    if (oldest === 0) isAtCap("directiveEvents", CAPS.directiveEvents);
    const place = oldest++ % CAPS.directiveEvents;
    characters -= ring[place]?.characters ?? 0;
    ring[place] = undefined;
  }
  ring[logged++ % CAPS.directiveEvents] = call;
}

/** A burst leaves only the tag's name; the rest can be read for as long as the element lives. */
export function labelOf({ label, element: ref }: Binding): string {
  const element = label[0] !== "<" && ref && referent(ref);
  return element ? textOf(element) : label;
}

export function readLog(from: number): { first: number; rows: LoggedEvent[] } {
  const first = max(from, oldest);
  const rows = new List<LoggedEvent>();
  for (let number = first; number < logged && rows.length < MAX_PAGE_ROWS; number++) {
    const { binding, phase, at, microseconds, options, before, error, unbalanced } = ring[
      number % CAPS.directiveEvents
    ] as Call;
    const { id, directive, parent, depth, match } = binding;
    rows.push({
      phase: phase as Phase,
      at,
      duration: microseconds / 1000,
      directive: directive.id,
      binding: id,
      parent: parent?.id ?? null,
      depth,
      element: labelOf(binding),
      match,
      options,
      before,
      error: error?.text ?? null,
      errorStack: error?.stack ?? null,
      unbalanced,
    });
    if (isSliceOver()) break;
  }
  return { first, rows };
}
