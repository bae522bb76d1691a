import { blameIn } from "../findings/ownership.ts";
import { code, located } from "../findings/wording.ts";
import type { Frame } from "../sources/positions.ts";
import { reworded, type Stage } from "./draft.ts";
import { madePhrase, returnsNew } from "./making.ts";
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
    if (await returnsNew(called, name, sources.resolver)) return teardown;
  }
  return teardowns[0];
}

/** The remedy where a teardown was never called, or else what is known: that calling it is not enough. */
async function teardownSentence(
  teardowns: readonly Teardown[],
  frames: readonly Frame[],
  sources: RetentionSources,
): Promise<string> {
  const teardown = await withinReach(teardowns, frames, sources);
  if (!teardown) return "";
  const [method, made] = await Promise.all([
    nameDefinition(teardown.definition, sources),
    teardown.class && nameDefinition(teardown.class, sources),
  ]);
  const call = located(`${teardown.method}()`, method.frame);
  const objects = made?.name ? `${code(made.name)} objects` : "objects";
  if (teardown.called) return `${call} was called on the ${objects}, and that did not free them`;
  const where = await madePhrase(made?.name ?? null, method.frame, frames, sources.resolver);
  return `${call} was never called on the ${objects}${where}. Call it on teardown.`;
}

/** Advice needs evidence: a teardown that was never called, or callbacks in a list. */
export const advise: Stage = async (draft, { retention, sources, gained }) => {
  const { teardowns, reading, multiplies, gainsCallbacks, kept } = retention;
  if (reading?.pile?.remedy || kept.weakly) return draft;
  const { evidence, remedy } = draft.words;
  const { frames } = draft.grown;
  const sentence = await teardownSentence(teardowns, frames, sources);
  const callbacks =
    gainsCallbacks && !multiplies && gained
      ? `Each entry is a callback, ${located(gained.name || "(anonymous)", gained.frame)}. Unsubscribe it on teardown.`
      : "";
  const general = remedy || callbacks;
  if (!sentence) return reworded(draft, { remedy: general });
  if (teardowns[0]?.called) return reworded(draft, { evidence: `${evidence}. ${sentence}`, remedy: general });
  // What a library acquired is not the user's to release.
  const isUsers = general && frames[0]?.library === false;
  return reworded(draft, { remedy: isUsers ? `${sentence} ${general}` : sentence });
};
