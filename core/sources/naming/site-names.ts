import type { Naming, Trace } from "../positions.ts";
import type { ServedFile } from "../served-file.ts";
import { ADDITION, addedName, NEXT_ADDITION } from "./added-name.ts";
import { CREATION, createdName, NEXT_CREATION } from "./created-name.ts";
import { asTemporary } from "./field-names.ts";
import { offsetInOriginal, sourceIdentifier } from "./identifiers.ts";
import type { SourceName } from "./references.ts";

export type CollectionName = Pick<Trace, "name" | "temporary" | "field">;

const READERS = {
  create: { here: CREATION, next: NEXT_CREATION, read: createdName },
  add: { here: ADDITION, next: NEXT_ADDITION, read: addedName },
} as const;

/** Firefox points at the start of an assignment, so its target may stand between there and the operator. */
const PATH = /^[\w$#.[\]"' ]*$/;

/**
 * The offset of the `new`, call or assignment that a position stands for. A source map may know no more
 * than the statement or the line, so a mapped position can be anywhere before it.
 */
function findSite(text: string, offset: number, naming: Naming, mapped: boolean): number | null {
  const { here, next } = READERS[naming];
  here.lastIndex = offset;
  if (here.test(text)) return offset;
  const [line = ""] = text.slice(offset, offset + 200).split("\n", 1);
  const distance = line.search(next);
  return distance >= 0 && (mapped || PATH.test(line.slice(0, distance))) ? offset + distance : null;
}

function spell({ identifier, within }: SourceName): string {
  return within ? `${identifier}[…]` : identifier;
}

/** Undefined where there is no original to read. */
function nameInOriginal(file: ServedFile, offset: number, naming: Naming): SourceName | null | undefined {
  const origin = file.originAt(offset);
  const originalOffset = origin && offsetInOriginal(origin);
  if (!origin?.source || originalOffset === null) return undefined;
  const site = findSite(origin.source.text, originalOffset, naming, true);
  return site === null ? undefined : READERS[naming].read(origin.source.text, site);
}

/** What the source calls the collection that the code at an offset creates or adds to. */
export function collectionName(file: ServedFile, offset: number, naming: Naming): CollectionName {
  const site = findSite(file.source.text, offset, naming, false);
  const served = site === null ? null : READERS[naming].read(file.source.text, site);
  let found = nameInOriginal(file, offset, naming);
  if (found === undefined) {
    found = served && { ...served, identifier: sourceIdentifier(file, served.identifier, served.offset) };
  }
  if (!found) return { name: null };
  const name = spell(found);
  return { name, ...(served && asTemporary(file, name, served)) };
}

/** Whether the call at an offset only passes on to a base class, so that its caller has the name. */
export function callsSuper(file: ServedFile, offset: number): boolean {
  const { text } = file.source;
  return text.startsWith("super", offset) || text.endsWith("super.", offset);
}

/** Whether a stack can begin at an offset: with a call, a `new` or an assignment. */
export function isSite(file: ServedFile, offset: number, naming: Naming): boolean {
  const { text } = file.source;
  if (/^[\w$]{2}$/.test(text.slice(Math.max(0, offset - 1), offset + 1))) return false;
  return (
    text[offset] === "(" ||
    [naming, "create" as const].some((each) => findSite(text, offset, each, false) !== null)
  );
}
