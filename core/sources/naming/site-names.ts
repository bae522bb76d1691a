import type { Naming } from "../positions.ts";
import type { ServedFile } from "../served-files.ts";
import type { Origin } from "../source-map.ts";
import { ADDITION, addedName, NEXT_ADDITION } from "./added-name.ts";
import { CREATION, createdName, NEXT_CREATION } from "./created-name.ts";
import type { SourceName } from "./references.ts";
import { isName } from "./tokens.ts";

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

function offsetInOriginal({ source, place }: Origin): number | null {
  return source?.offsetOf(place.line, place.column) ?? null;
}

/** What the original source has in place of the identifier at an offset. */
function originalIdentifier(origin: Origin): string | null {
  if (origin.name && isName(origin.name)) return origin.name.slice(0, 80);
  const offset = offsetInOriginal(origin);
  const word = offset === null ? null : /^[\w$]+/.exec(origin.source?.text.slice(offset, offset + 80) ?? "");
  return word && !/^(?:function|class|async|const|let|var|export|this)$/.test(word[0]) ? word[0] : null;
}

function spell({ identifier, within }: SourceName): string {
  return within ? `${identifier}[…]` : identifier;
}

/** What the source calls the collection that the code at an offset creates or adds to. */
export function collectionName(file: ServedFile, offset: number, naming: Naming): string | null {
  const { read } = READERS[naming];
  const origin = file.originAt(offset);
  const originalOffset = origin && offsetInOriginal(origin);
  if (origin?.source && originalOffset !== null) {
    const site = findSite(origin.source.text, originalOffset, naming, true);
    if (site !== null) {
      const name = read(origin.source.text, site);
      return name && spell(name);
    }
  }
  const site = findSite(file.source.text, offset, naming, false);
  const name = site === null ? null : read(file.source.text, site);
  if (!name) return null;
  // Properties keep their names, and have no mapping of their own to find another by.
  const mapped = name.identifier.length <= 3 ? file.originAt(name.offset) : null;
  const isOwnMapping = mapped && mapped.name !== file.originAt(name.offset - 1)?.name;
  return spell({ ...name, identifier: (isOwnMapping && originalIdentifier(mapped)) || name.identifier });
}

/** Whether the call at an offset only passes on to a base class, so that its caller has the name. */
export function callsSuper(file: ServedFile, offset: number): boolean {
  const { text } = file.source;
  return text.startsWith("super", offset) || text.endsWith("super.", offset);
}

/** `new t` as `new Tooltip`: a printed function name, with what a minifier mangled restored. */
export function functionName(file: ServedFile, offset: number, printed: string): string {
  const url = file.originAt(offset)?.place.url;
  if (url === undefined) return printed;
  return printed.replace(/(?<=^|^new )[\w$]+/g, (name) => {
    const definition = name === "new" ? undefined : file.functions.definitionBefore(name, offset);
    const origin = definition === undefined ? null : file.originAt(definition);
    return (origin?.place.url === url && originalIdentifier(origin)) || name;
  });
}
