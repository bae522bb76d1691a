import type { LoggedEvent, Phase } from "../../core/protocol/directives.ts";
import { EVENT_FIELDS, MAX_EVENT_ROWS } from "../../core/protocol/directives-limits.ts";
import { CAPS } from "../../core/protocol/wire.ts";
import { List } from "../base/containers.ts";
import { max } from "../base/intrinsics.ts";
import { isSliceOver } from "../base/slices.ts";
import type { Call } from "./bindings.ts";
import { LEAN_COLUMNS, labelOf, leanRows, logged, oldest, ring } from "./event-log.ts";

function eventOf({
  binding,
  phase,
  at,
  microseconds,
  options,
  before,
  error,
  unbalanced,
}: Call): LoggedEvent {
  const { id, directive, parent, depth, match } = binding;
  return {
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
  };
}

function leanEventAt(place: number): LoggedEvent {
  const column = (index: number): number => leanRows?.[place * LEAN_COLUMNS + index] ?? 0;
  return {
    phase: column(0) ? "load" : "unload",
    at: column(1),
    duration: 0,
    directive: column(2),
    binding: column(3),
    parent: column(4) || null,
    depth: column(5),
    element: "",
    match: "template",
    options: null,
    before: null,
    error: null,
    errorStack: null,
    unbalanced: false,
  };
}

function valuesOf(event: LoggedEvent): unknown[] {
  const values = new List<unknown>();
  for (let index = 0; index < EVENT_FIELDS.length; index++)
    values[index] = event[EVENT_FIELDS[index] as keyof LoggedEvent];
  return values;
}

export function readLog(from: number): { first: number; rows: unknown[][] } {
  const first = max(from, oldest);
  const rows = new List<unknown[]>();
  for (let number = first; number < logged && rows.length < MAX_EVENT_ROWS; number++) {
    const place = number % CAPS.directiveEvents;
    const call = ring[place];
    rows.push(valuesOf(call ? eventOf(call) : leanEventAt(place)));
    if (isSliceOver()) break;
  }
  return { first, rows };
}
