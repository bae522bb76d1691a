import { lastSize, type Series } from "../../../core/hunt/series.ts";
import { deref } from "../../base/intrinsics.ts";
import { type Ends, sharingAnEnd, tellingEntries } from "../growth/ends.ts";
import { Roster } from "../growth/roster.ts";
import { List, SafeMap, SafeWeakMap } from "../probe-toolkit.ts";
import { identitiesIn, isUnproxied, keysOf, kindOf, sizeOf } from "../reflection.ts";
import { observeCalls, type Undo, undoAll } from "../wrapping.ts";
import { isCopyingMethod, trapLookups } from "./add-trap.ts";
import type { Watched } from "./adders.ts";
import { AdditionLog } from "./addition-log.ts";
import { type Culprit, catchCulprit } from "./culprit.ts";
import { trapDrafts } from "./draft-trap.ts";
import { trapProperty } from "./property-trap.ts";

/** A value that copies replace, as the last survey found it. */
export interface Copied extends Watched {
  readonly series: Series;
  ends: Ends;
  roster?: Roster | undefined;
  /** How often the action had run. A leak has an entry for each time. */
  actions: number;
}

const MOST_ADDITIONS = 10_000;

/** The last code to read a copy whole is the code that makes the next one. Null for a frozen copy. */
function trapReading(copy: Copied, value: object): Undo | null {
  const onRead = (boundary: object): void => {
    copy.culprit = catchCulprit(boundary);
  };
  if (copy.kind === "Object") return trapProperty(value, keysOf(value)[0] as PropertyKey, { onRead });
  return trapLookups(value, (boundary, key) => isCopyingMethod(key) && onRead(boundary));
}

/** Those that `value` continues. Where entries pass, it may have fewer of them. */
function continuedBy(value: object, copies: List<Copied>): List<Copied> {
  const kind = kindOf(value);
  const size = sizeOf(value, kind);
  return copies.filter(({ kind: copiedKind, series, ends, roster, actions }) => {
    if (copiedKind !== kind) return false;
    if (size >= lastSize(series) && sharingAnEnd(ends)(tellingEntries(value, kind))) return true;
    return size >= actions && !!roster && roster.countCarriedOver(identitiesIn(value, kind)) >= actions;
  });
}

/** Logs the entries that each successor has and the one before it had not. */
function logSuccessors(copy: Copied): (successor: object, culprit: Culprit) => void {
  const latest = new Roster();
  let copyings = 0;
  latest.update(identitiesIn(deref(copy.ref) as object, copy.kind), copyings);
  return (successor, culprit) => {
    const identities = identitiesIn(successor, copy.kind);
    latest.update(identities, ++copyings);
    copy.additions ??= new AdditionLog(copy, MOST_ADDITIONS);
    copy.additions.recordEntries(
      identities.filter((entry) => latest.isNewest(entry)),
      culprit,
    );
  };
}

/** The code that makes a frozen copy's successor freezes that too. A reducer that drafted it has returned by then. */
function trapFrozenCopying(copies: List<Copied>): Undo {
  const reducers = new SafeMap<Copied, { culprit: Culprit; adds: boolean }>();
  const logs = new SafeMap<Copied, ReturnType<typeof logSuccessors>>();
  for (const copy of copies) logs.set(copy, logSuccessors(copy));
  const drafting = trapDrafts((base) => {
    const drafted = continuedBy(base, copies);
    if (drafted.length === 0) return undefined;
    return (boundary, adds) => {
      for (const copy of drafted.filter((each) => !reducers.get(each)?.adds))
        reducers.set(copy, { culprit: catchCulprit(boundary), adds });
    };
  });
  const freezing = observeCalls(Object, "freeze", ({ result, boundary }) => {
    if (!isUnproxied(result)) return;
    for (const copy of continuedBy(result, copies)) {
      logs.get(copy)?.(result, reducers.get(copy)?.culprit ?? catchCulprit(boundary));
      reducers.delete(copy);
    }
  });
  return () => {
    freezing();
    drafting();
  };
}

/** Watches the next cycle for the code that makes these copies' successors. */
export function trapCopying(copies: List<Copied>): Undo {
  const undos = new List<Undo>();
  const trapped = new SafeWeakMap<object, Copied>();
  function trap(copy: Copied, value: object): boolean {
    const undo = trapReading(copy, value);
    if (!undo) return false;
    undos.push(undo);
    trapped.set(value, copy);
    return true;
  }
  const frozen = copies.filter((copy) => !trap(copy, deref(copy.ref) as object));
  if (frozen.length > 0) undos.push(trapFrozenCopying(frozen));
  if (copies.some((copy) => copy.kind === "Array" && !frozen.includes(copy))) {
    // Where entries are taken out first, the code that adds reads what `filter` left.
    undos.push(
      observeCalls(Array.prototype, "filter", ({ self, result }) => {
        const copy = trapped.get(self as object);
        if (copy && isUnproxied(result)) trap(copy, result);
      }),
    );
  }
  return undoAll(undos);
}
