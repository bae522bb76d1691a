import { deref, is, isObject } from "../../base/intrinsics.ts";
import { type List, unlisted, weakRef } from "../probe-toolkit.ts";
import { identitiesIn, type Kind, ownValue } from "../reflection.ts";
import { isBlank } from "./blanks.ts";

/** An entry that is remembered without being kept alive. */
export type Remembered = { ref: WeakRef<object> } | { ref: null; primitive: unknown };

/** A copy's first entries, and its last ones backwards, by which its successor is known. */
export interface Ends {
  first: List<Remembered>;
  last: List<Remembered>;
}

const REMEMBERED_AT_EACH_END = 8;

export function remember(entry: unknown): Remembered {
  return isObject(entry) ? unlisted({ ref: weakRef(entry) }) : unlisted({ ref: null, primitive: entry });
}

export function isRemembered(remembered: Remembered, entry: unknown): boolean {
  return entry !== undefined && is(remembered.ref ? deref(remembered.ref) : remembered.primitive, entry);
}

/** Records of different sorts share their first keys, so an object is known by its values, unless they are flags. */
export function tellingEntries(value: object, kind: Kind): List<unknown> {
  const identities = identitiesIn(value, kind);
  if (kind !== "Object") return identities;
  return identities.map((key) => {
    const entry = ownValue(value, key as PropertyKey);
    return entry === true ? key : entry;
  });
}

export function endsOf(value: object, kind: Kind): Ends {
  const entries = tellingEntries(value, kind);
  return unlisted({
    first: entries.slice(0, REMEMBERED_AT_EACH_END).map(remember),
    last: entries.slice(-REMEMBERED_AT_EACH_END).reverse().map(remember),
  });
}

/** Blanks and flags are the same in any array. */
export function isTelling(entry: unknown): boolean {
  return !isBlank(entry) && typeof entry !== "boolean";
}

/** Whether most of the telling entries at one end are the same. One that has been collected matches nothing. */
function continuing(remembered: List<Remembered>): (entryAt: (index: number) => unknown) => boolean {
  const telling = remembered
    .map((each, index) => ({ each, index, entry: each.ref ? deref(each.ref) : each.primitive }))
    .filter(({ each, entry }) => each.ref || isTelling(entry));
  return (entryAt) => {
    let differing = 0;
    for (let place = 0; place < telling.length; place++) {
      const { index, entry } = telling[place] as (typeof telling)[number];
      if ((entry === undefined || !is(entry, entryAt(index))) && ++differing * 4 > telling.length)
        return false;
    }
    return telling.length * 2 >= remembered.length;
  };
}

/** The test holds the remembered entries strongly, since it is asked of every new array of a survey. */
export function sharingAnEnd({ first, last }: Ends): (entries: List<unknown>) => boolean {
  const continuesFirst = continuing(first);
  const continuesLast = continuing(last);
  return (entries) =>
    continuesFirst((index) => entries[index]) ||
    continuesLast((index) => entries[entries.length - 1 - index]);
}
