import { type Blame, blameIn } from "../findings/ownership.ts";
import type { Frame, TraceResolver } from "../sources/positions.ts";

/** Finds the line that made a kept object, by reading the functions on the stack that added it. */

const MOST_FRAMES_READ = 4;
const MOST_CONSTRUCTIONS = 30;
const CONSTRUCTION =
  /(?:\b(return)\s+|(?<![\w$.])([\w$]{1,80})\s*=\s*)?\bnew\s+(?:[\w$]{1,80}\.){0,4}([\w$]+)/g;
/** A minifier ends a function with `return a(), b(), result}`. */
const RETURNED = /(?:\breturn\s+|,)([\w$]+)\s*;?\s*\}$/;

interface Construction {
  frame: Frame;
  /** It is before the place of the frame that was asked about. */
  isBefore: boolean;
  isReturned: boolean;
}

/** Each `new` of a class, by the source's name for it, in the function of a frame. */
async function constructionsIn(
  frame: Frame,
  className: string,
  resolver: TraceResolver,
): Promise<Construction[]> {
  const served = await resolver.codeAt(frame);
  if (!served) return [];
  const text = served.text.slice(served.start, served.end);
  const returned = RETURNED.exec(text.slice(-200))?.[1];
  const found: Construction[] = [];
  for (const match of [...text.matchAll(CONSTRUCTION)].slice(0, MOST_CONSTRUCTIONS)) {
    const [whole, returns, variable, name = ""] = match;
    if (name !== className && (await resolver.variable(name, frame)).name !== className) continue;
    const offset = served.start + match.index + whole.search(/\bnew\s/);
    const isReturned = !!returns || (!!variable && variable === returned);
    found.push({ frame: served.frameAt(offset), isBefore: offset <= served.offset, isReturned });
  }
  return found;
}

/** Whether the function of a frame answers with a new instance of a class. */
export async function returnsNew(frame: Frame, className: string, resolver: TraceResolver): Promise<boolean> {
  return (await constructionsIn(frame, className, resolver)).some(({ isReturned }) => isReturned);
}

async function constructionIn(
  frames: readonly Frame[],
  className: string,
  resolver: TraceResolver,
): Promise<Frame | undefined> {
  for (const frame of frames.slice(0, MOST_FRAMES_READ)) {
    const found = await constructionsIn(frame, className, resolver);
    const nearest = found.findLast(({ isBefore }) => isBefore) ?? found[0];
    if (nearest) return nearest.frame;
  }
  return undefined;
}

/** A function that both defines a plain object's method and adds the object is its factory. */
async function isFactory(adding: Frame, method: Frame, resolver: TraceResolver): Promise<boolean> {
  if (adding.url !== method.url) return false;
  const [factory, defined] = await Promise.all([resolver.codeAt(adding), resolver.codeAt(method)]);
  return !!factory && !!defined && factory.start < defined.offset && defined.offset < factory.end;
}

/**
 * The line that made an object, with the function that it called to do so. `className` is null for a plain object,
 * which has `method` of its own.
 */
export async function findMaking(
  className: string | null,
  method: Frame | null,
  frames: readonly Frame[],
  resolver: TraceResolver,
): Promise<Blame | null> {
  const made = className === null ? undefined : await constructionIn(frames, className, resolver);
  const blame = blameIn(frames);
  if (made?.library !== false && method?.library && blame?.called) return blame;
  if (made) return { frame: made, called: undefined };
  const [adding, caller] = frames;
  const isOfFactory =
    className === null && method && adding && caller && (await isFactory(adding, method, resolver));
  return isOfFactory ? { frame: caller, called: adding } : null;
}
