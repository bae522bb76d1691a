import { identitiesIn, type Kind } from "../reflection.ts";
import type { Scan } from "./detector.ts";
import { isRemembered, type Remembered, remember } from "./ends.ts";
import { newEntriesOf } from "./entries.ts";
import type { Roster } from "./roster.ts";

/*
 * A holder ebbs when it loses entries while no cycle runs. Sizes from quick cycles then mislead both ways: a queue
 * that lags behind them seems to leak, and a leak is hidden by the going of a toast's entries beside it.
 */

export function firstEntryOf(holder: object, kind: Kind): Remembered {
  return remember(identitiesIn(holder, kind)[0]);
}

/** A leak with a passing entry on top loses its newest, and a queue its oldest. */
export function mayBeQueue(holder: object, kind: Kind, first: Remembered | undefined): boolean {
  return !!first && !isRemembered(first, identitiesIn(holder, kind)[0]);
}

/** It has an entry to show for every action so far, and some of those that it gained early are still there. */
export function mayHideLeak(
  holder: object,
  kind: Kind,
  size: number,
  scan: Scan,
  roster: Roster | undefined,
): boolean {
  const { heap, cycle, actions } = scan;
  if (size < actions) return false;
  // Strings and numbers have no age but the roster's.
  if (roster?.spansItsCycles(identitiesIn(holder, kind))) return true;
  const births = newEntriesOf(holder, kind, heap).map((entry) => heap.bornIn(entry) ?? cycle);
  return births.length >= cycle && births.some((bornIn) => bornIn < cycle);
}
