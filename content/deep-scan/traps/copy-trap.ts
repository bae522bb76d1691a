import { lastSize, type Series } from "../../../core/hunt/series.ts";
import { type Ends, sharingAnEnd, tellingEntries } from "../growth/ends.ts";
import { type List, SafeMap } from "../probe-toolkit.ts";
import { isUnproxied, type Kind, keysOf, kindOf, sizeOf } from "../reflection.ts";
import { observeCalls, type Undo } from "../wrapping.ts";
import { isCopyingMethod, trapLookups } from "./add-trap.ts";
import { type Culprit, catchCulprit } from "./culprit.ts";
import { trapDrafts } from "./draft-trap.ts";
import { trapProperty } from "./property-trap.ts";

/** A value that larger copies replace, and the code that makes them, once a trap has caught it. */
export interface Copied {
  readonly kind: Kind;
  readonly series: Series;
  ends: Ends;
  culprit?: Culprit;
}

/** The last code to read a copy whole is the code that makes the next one. Null for a frozen copy. */
export function trapCopying(copy: Copied, value: object): Undo | null {
  const onRead = (boundary: object): void => {
    copy.culprit = catchCulprit(boundary);
  };
  if (copy.kind === "Object") return trapProperty(value, keysOf(value)[0] as PropertyKey, { onRead });
  return trapLookups(value, (boundary, key) => isCopyingMethod(key) && onRead(boundary));
}

/** Those with no culprit yet that `value` continues, having gained at least `gain`. */
function continuedBy(value: object, gain: number, copies: List<Copied>): List<Copied> {
  const kind = kindOf(value);
  const size = sizeOf(value, kind);
  const smaller = copies.filter(
    (copy) => !copy.culprit && copy.kind === kind && size >= lastSize(copy.series) + gain,
  );
  if (smaller.length === 0) return smaller;
  const entries = tellingEntries(value, kind);
  return smaller.filter(({ ends }) => sharingAnEnd(ends)(entries));
}

/** The code that makes a frozen copy's successor freezes that too. A reducer that drafted it has returned by then. */
export function trapFrozenCopying(copies: List<Copied>): Undo {
  const reducers = new SafeMap<Copied, { culprit: Culprit; adds: boolean }>();
  const drafting = trapDrafts((base) => {
    const drafted = continuedBy(base, 0, copies);
    if (drafted.length === 0) return undefined;
    return (boundary, adds) => {
      for (const copy of drafted.filter((each) => !reducers.get(each)?.adds))
        reducers.set(copy, { culprit: catchCulprit(boundary), adds });
    };
  });
  const freezing = observeCalls(Object, "freeze", ({ result, boundary }) => {
    if (!isUnproxied(result)) return;
    for (const copy of continuedBy(result, 1, copies))
      copy.culprit = reducers.get(copy)?.culprit ?? catchCulprit(boundary);
  });
  return () => {
    freezing();
    drafting();
  };
}
