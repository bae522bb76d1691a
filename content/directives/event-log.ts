import type { LoggedEvent, Phase } from "../../core/protocol/directives.ts";
import { CAPS, MAX_PAGE_ROWS } from "../../core/protocol/wire.ts";
import { isAtCap } from "../base/caps.ts";
import { List } from "../base/containers.ts";
import { deref, max } from "../base/intrinsics.ts";
import { isSliceOver } from "../base/slices.ts";
import { textOf } from "../values/preview.ts";
import type { Binding } from "./bindings.ts";

/** The callbacks that make up one event. */
export class Call {
  readonly binding: Binding;
  /** Null until it is logged. */
  phase: Phase | null = null;
  at = 0;
  /** Whole numbers take less memory. */
  microseconds = 0;
  options: string | null = null;
  before: string | null = null;
  error: { text: string; stack: number | null } | undefined = undefined;
  unbalanced = false;
  /** A callback has run since it was logged. */
  hasRun = false;
  /** How much text it brought into the log. */
  characters = 0;

  constructor(binding: Binding) {
    this.binding = binding;
  }
}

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
  const element = label[0] !== "<" && ref && deref(ref);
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
      parent,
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
