import { type Blame, blameIn, isRenderer } from "../findings/ownership.ts";
import { code, located } from "../findings/wording.ts";
import { mayBeMangled } from "../sources/naming/identifiers.ts";
import { type Frame, positionOf, shortPosition } from "../sources/positions.ts";
import { type Context, type Draft, reworded, type Stage } from "./draft.ts";
import { findMaking, returnsNew } from "./making.ts";
import type { Definition, Teardown } from "./protocol.ts";
import { nameDefinition, type RetentionSources } from "./source-names.ts";
import { VAGUE_TEARDOWNS } from "./teardown-names.ts";

const VAGUE: readonly string[] = VAGUE_TEARDOWNS;

/** Whether the library's function that the user calls is the class's constructor, or answers with a new instance. */
async function handsOver(called: Frame, made: Definition, sources: RetentionSources): Promise<boolean> {
  const { resolver } = sources;
  const { name, frame } = await nameDefinition(made, sources);
  if (called.functionName === `new ${name}` || (await returnsNew(called, name, resolver))) return true;
  // The frame may go by the user's name for it.
  const [running, defined] = await Promise.all([called, frame].map((each) => each && resolver.codeAt(each)));
  return called.url === frame?.url && !!running && running.end === defined?.end;
}

/** Of a library's objects, the user can tear down the one that it handed over. Otherwise it is the nearest. */
async function withinReach(
  teardowns: readonly Teardown[],
  frames: readonly Frame[],
  sources: RetentionSources,
): Promise<Teardown | undefined> {
  const called = blameIn(frames)?.called;
  for (const teardown of teardowns) {
    if (called && teardown.class && (await handsOver(called, teardown.class, sources))) return teardown;
  }
  for (const teardown of teardowns) {
    if (!VAGUE.includes(teardown.method)) return teardown;
    const { frame } = await nameDefinition(teardown.definition, sources);
    if (called?.package && !isRenderer(called) && frame?.package === called.package) return teardown;
  }
  return undefined;
}

function madePhrase({ frame, called }: Blame): string {
  return ` made${called?.functionName ? ` by ${code(called.functionName)}` : ""} at ${shortPosition(frame)}`;
}

/** A library's minified name for a class would only puzzle. */
function objectsPhrase(className: string | undefined, frames: readonly Frame[]): string {
  const called = blameIn(frames)?.called;
  const isMinified = called && mayBeMangled(className ?? "") && called.functionName !== `new ${className}`;
  return className && !isMinified ? `${code(className)} objects` : "objects";
}

/**
 * A teardown that was never called is the remedy. Of one that was, it is only known that it is not enough. One that
 * could not be watched is worth a check where it is a library's, whose user may not know of it.
 */
async function withTeardown(draft: Draft, { retention, sources }: Context): Promise<Draft> {
  const { frames } = draft.grown;
  const teardown = await withinReach(retention.teardowns, frames, sources);
  if (!teardown) return draft;
  const [method, kept] = await Promise.all([
    nameDefinition(teardown.definition, sources),
    teardown.class && nameDefinition(teardown.class, sources),
  ]);
  const { evidence, remedy } = draft.words;
  const call = located(`${teardown.method}()`, method.frame);
  if (teardown.called) {
    return reworded(draft, {
      evidence: `${evidence}. ${call} was called on the ${objectsPhrase(kept?.name, frames)}, and that did not free them`,
    });
  }
  const making = await findMaking(kept?.name ?? null, method.frame, frames, sources.resolver);
  const objects = `${objectsPhrase(kept?.name, frames)}${making ? madePhrase(making) : " that it keeps"}`;
  const madeAt = making?.frame.library === false ? positionOf(making.frame) : null;
  const details = madeAt ? { madeAt } : {};
  if (teardown.called === null) {
    const library = making?.called?.package;
    if (!library || library !== method.frame?.package) return draft;
    const check = `The ${objects} have ${call}. See that it is called on teardown; if it is, the leak is in ${code(library)}.`;
    return reworded(draft, { remedy: check, details });
  }
  const advice = `${call} was never called on the ${objects}. Call it on teardown.`;
  // What a library acquired is not the user's to release.
  const isUsers = remedy && frames[0]?.library === false;
  return reworded(draft, { remedy: isUsers ? `${advice} ${remedy}` : advice, details });
}

/** Advice needs evidence: a teardown that was never called, or callbacks in a list. */
export const advise: Stage = (draft, context) => {
  const { retention, gained } = context;
  if (retention.reading?.pile?.remedy || retention.kept.weakly) return draft;
  const callback = retention.gainsCallbacks && !retention.multiplies && gained;
  const listed = callback
    ? `Each entry is a callback, ${located(callback.name || "(anonymous)", callback.frame)}. Unsubscribe it on teardown.`
    : "";
  return withTeardown(reworded(draft, { remedy: draft.words.remedy || listed }), context);
};
