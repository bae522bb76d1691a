import type { Words } from "../findings/describe.ts";
import type { Place, Trace, TraceResolver } from "../sources/positions.ts";
import type { Retention } from "./protocol.ts";

/** A finding before it is put into sentences. */
export interface Draft {
  words: Words;
  created: Trace;
  grown: Trace;
  sizes: number[];
  /** How the holder is reached, on one line. */
  path: string | null;
}

export interface RetentionSources {
  resolver: TraceResolver;
  /** Where the function is defined for which the page's `placeOf` gave this number, in the script as served. */
  place(ticket: number): Promise<Place | null>;
}

const LONGEST_MANGLED_NAME = 2;

/** Gives a draft its name, path and chain of retainers. A name that it already has is kept. */
export async function explainRetention<Explained extends Draft>(
  draft: Explained,
  { path }: Retention,
  _sources: RetentionSources,
): Promise<Explained> {
  if (!path) return draft;
  const { words, created, grown } = draft;
  const { variable, expression } = path;
  const real = [created, grown].find(({ name, frames }) => name && frames[0]?.original)?.name;
  const isMangled = real && variable && variable.name.length <= LONGEST_MANGLED_NAME;
  const isBare = isMangled && expression === variable.name;
  const name = isBare || (isMangled && path.name.startsWith(`${variable.name}.`)) ? real : path.name;
  return {
    ...draft,
    words: { ...words, name: words.name ?? created.name ?? name },
    path: variable ? `${isBare ? real : expression} (${variable.scope})` : expression,
  };
}
