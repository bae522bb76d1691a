import { type Blame, blameIn } from "../findings/ownership.ts";
import { code, located } from "../findings/wording.ts";
import { type Frame, positionOf, shortPosition } from "../sources/positions.ts";
import { type Context, type Draft, reworded, type Stage } from "./draft.ts";
import { findMaking, returnsNew } from "./making.ts";
import type { Teardown } from "./protocol.ts";
import { nameDefinition, type RetentionSources } from "./source-names.ts";

/** Of a library's objects, the user can tear down the one that it handed over. Otherwise it is the nearest. */
async function withinReach(
  teardowns: readonly Teardown[],
  frames: readonly Frame[],
  sources: RetentionSources,
): Promise<Teardown | undefined> {
  const called = blameIn(frames)?.called;
  for (const teardown of teardowns) {
    if (!called || !teardown.class) continue;
    const { name } = await nameDefinition(teardown.class, sources);
    if (called.functionName === `new ${name}` || (await returnsNew(called, name, sources.resolver)))
      return teardown;
  }
  return teardowns[0];
}

function madePhrase({ frame, called }: Blame): string {
  return ` made${called?.functionName ? ` by ${code(called.functionName)}` : ""} at ${shortPosition(frame)}`;
}

/** A teardown that was never called is the remedy. Of one that was, it is only known that it is not enough. */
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
  const objects = kept?.name ? `${code(kept.name)} objects` : "objects";
  if (teardown.called) {
    return reworded(draft, {
      evidence: `${evidence}. ${call} was called on the ${objects}, and that did not free them`,
    });
  }
  const making = await findMaking(kept?.name ?? null, method.frame, frames, sources.resolver);
  const advice = `${call} was never called on the ${objects}${making ? madePhrase(making) : " that it keeps"}. Call it on teardown.`;
  const madeAt = making?.frame.library === false ? positionOf(making.frame) : null;
  // What a library acquired is not the user's to release.
  const isUsers = remedy && frames[0]?.library === false;
  return reworded(draft, {
    remedy: isUsers ? `${advice} ${remedy}` : advice,
    details: madeAt ? { madeAt } : {},
  });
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
