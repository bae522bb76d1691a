import { gainOf, type Series } from "../../../core/hunt/series.ts";
import { min } from "../../base/intrinsics.ts";
import { identitiesIn, type Kind, ownValue } from "../reflection.ts";

/* An emitter leaves a blank for each listener that it removes, and closes the gaps later. */

export function isBlank(entry: unknown): boolean {
  return (entry ?? null) === null;
}

/** The very last entry may be a listener that is in use. */
export function endsInBlank(holder: object, kind: Kind, size: number): boolean {
  if (kind !== "Array" || size < 2) return false;
  return isBlank(ownValue(holder, size - 1)) || isBlank(ownValue(holder, size - 2));
}

export function gainsOnlyBlanks(holder: object, kind: Kind, series: Series): boolean {
  if (kind !== "Array") return false;
  const gained = identitiesIn(holder, kind).slice(-gainOf(series));
  return gained.filter((entry) => !isBlank(entry)).length < min(2, gained.length);
}
