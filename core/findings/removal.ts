import { ADDITION, addedName } from "../sources/naming/added-name.ts";
import { type Frame, isInSameFile, type ServedCode, type TraceResolver } from "../sources/positions.ts";
import { matchesNear } from "./matches-near.ts";
import { isRenderer } from "./ownership.ts";
import { code, listPhrase, located } from "./wording.ts";

/* The code that fills a holder mostly stands near the code that empties it, which a leak then fails to reach. */

/** In characters, on either side of the line that adds. */
const FURTHEST = 20_000;
const MOST_CANDIDATES = 8;
const MOST_NAMED = 3;
const LONGEST_PATH = 100;
const PATH = String.raw`(?:[\w$#]+\??\.){0,5}`;

interface Reference {
  name: string;
  offset: number;
  isProperty: boolean;
}

/** The holder that is added to at the offset, or that is spread there into its larger copy. */
function holderAt({ text, offset }: ServedCode): Reference | undefined {
  const referenceTo = (name: string, at: number): Reference => ({
    name,
    offset: at,
    isProperty: /(?<!\.\.)\.\s*$/.test(text.slice(Math.max(0, at - LONGEST_PATH), at)),
  });
  if (/\.\.\.[\w$#.]*$/.test(text.slice(Math.max(0, offset - LONGEST_PATH), offset))) {
    const [path, name] =
      /^[\w$#.]*?([\w$#]+)(?![\w$#.([])/.exec(text.slice(offset, offset + LONGEST_PATH)) ?? [];
    return path && name ? referenceTo(name, offset + path.length - name.length) : undefined;
  }
  ADDITION.lastIndex = offset;
  const added = ADDITION.test(text) ? addedName(text, offset) : null;
  return added && !added.within ? referenceTo(added.identifier, added.offset) : undefined;
}

/** `delete byId[`, `byId.delete(`, a `splice` that inserts nothing, or `list = list.filter(`. */
function removalPattern({ name, isProperty }: Reference): RegExp {
  const escaped = name.replace(/\W/g, "\\$&");
  const holder = isProperty ? String.raw`${PATH}(?<=\.)${escaped}` : String.raw`(?<![\w$#.])${escaped}`;
  const removals = [
    String.raw`\bdelete\s+${holder}\[`,
    String.raw`(?<![\w$#.])${holder}\??\.(?:delete\(|splice\((?:[^(),]|\([^()]*\))+,\s*1\s*\))`,
    String.raw`(?<![\w$#])${escaped}\s*[:=]\s*${holder}\.filter\(`,
  ];
  return new RegExp(removals.join("|"), "g");
}

/** A variable is told from its namesakes by its declaration, and a property by its class. */
function meansSameHolder(holder: Reference, offset: number, served: ServedCode): boolean {
  const { name, isProperty } = holder;
  if (!isProperty) return served.declarationOf(name, offset) === served.declarationOf(name, holder.offset);
  const between = served.text.slice(Math.min(offset, holder.offset), Math.max(offset, holder.offset));
  return !/(?<![\w$.])class(?:\s+[\w$]+)?(?:\s+extends\b|\s*\{)/.test(between);
}

/** One for each function, the nearest first. A function that both deletes and adds only moves or replaces an entry. */
async function removalsNear(adding: Frame, resolver: TraceResolver): Promise<Frame[]> {
  const served = await resolver.codeAt(adding);
  const holder = served && holderAt(served);
  if (!served || !holder) return [];
  const nearest = matchesNear(removalPattern(holder), served.text, served.offset, FURTHEST)
    .slice(0, MOST_CANDIDATES)
    .map(({ offset }) => offset);
  const byFunction = new Map<number | undefined, Frame>();
  for (const offset of nearest.filter((each) => meansSameHolder(holder, each, served))) {
    const frame = served.frameAt(offset);
    const start = (await resolver.codeAt(frame))?.start;
    if (isInSameFile(frame, adding) && start !== served.start && !byFunction.has(start))
      byFunction.set(start, frame);
  }
  return [...byFunction.values()].slice(0, MOST_NAMED);
}

/** `frames` are those of a call that added an entry, which is still there. */
export async function adviceOnRemoval([adding]: readonly Frame[], resolver: TraceResolver): Promise<string> {
  const removals = adding && !isRenderer(adding) ? await removalsNear(adding, resolver) : [];
  if (removals.length === 0) return "";
  const places = listPhrase(removals.map((frame) => located(frame.functionName || "(anonymous)", frame)));
  const advice = adding?.package
    ? `Look for the teardown in ${code(adding.package)} that leads there.`
    : "See that this happens on teardown.";
  return `Entries are removed in ${places}. ${advice}`;
}
