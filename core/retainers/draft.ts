import type { Words } from "../findings/describe.ts";
import { formatCount } from "../findings/wording.ts";
import { isLibrary } from "../sources/libraries.ts";
import type { Frame, Position, Trace } from "../sources/positions.ts";
import type { NamedStep } from "./chain.ts";
import type { Retention } from "./protocol.ts";
import type { NamedDefinition, RetentionSources } from "./source-names.ts";

/** A finding before it is put into sentences. */
export interface Draft {
  words: Words;
  created: Trace;
  grown: Trace;
  sizes: number[];
  perCycle: number;
  /** How the holder is reached, on one line. */
  path: string | null;
}

/** What every stage of an explanation works from. */
export interface Context {
  retention: Retention;
  sources: RetentionSources;
  steps: NamedStep[];
  component: NamedStep | undefined;
  gained: NamedDefinition | null;
}

export type Stage = (draft: Draft, context: Context) => Draft | Promise<Draft>;

export function reworded(draft: Draft, words: Partial<Words>): Draft {
  const details = { ...draft.words.details, ...words.details };
  return { ...draft, words: { ...draft.words, ...words, details } };
}

export function renamed(draft: Draft, name: string, former: readonly string[] = []): Draft {
  const { name: before, details } = draft.words;
  const names = new Set([...(details?.formerNames ?? []), ...former, before ?? name]);
  names.delete(name);
  return reworded(draft, { name, details: { formerNames: names.size > 0 ? [...names] : undefined } });
}

export function orFrame(trace: Trace, frame: Frame | null | undefined): Trace {
  return trace.frames.length > 0 || !frame ? trace : { ...trace, frames: [frame] };
}

export function frameAt(position: Position, functionName: string): Frame {
  return { ...position, functionName, library: position.package !== undefined || isLibrary(position) };
}

export function pacePhrase({ perCycle, sizes }: Draft): string {
  return `${formatCount(perCycle)} more each cycle, and ${formatCount(sizes.at(-1) ?? 0)} in all`;
}

export function hasHolder({ words }: Draft, { retention }: Context): boolean {
  return !retention.multiplies || words.kind === "growing-list";
}
