import { located } from "../findings/wording.ts";
import { reworded, type Stage } from "./draft.ts";
import { nameDefinition } from "./source-names.ts";

/** Where no stack tells who adds the entries that stay, the user's callback that comes with them does. */
export const placeByCallback: Stage = async (draft, { retention, sources }) => {
  const { frames } = draft.grown;
  if (frames.length > 0 && !retention.isStackDoubtful) return draft;
  const callbacks = await Promise.all(retention.callbacks.map((each) => nameDefinition(each, sources)));
  const callback = callbacks.find(({ frame }) => frame?.library === false);
  // The function that adds is the same for all its callers, and so is the library around it.
  const firstCaller = frames.findIndex(({ library }, index) => index > 0 && !library);
  const shared = firstCaller < 0 ? frames : frames.slice(0, firstCaller);
  if (!callback?.frame) {
    const unowned = shared.length < frames.length ? reworded(draft, { owner: null }) : draft;
    return { ...unowned, grown: { ...draft.grown, frames: shared } };
  }
  const advice = `Each entry comes with a callback, ${located(callback.name || "(anonymous)", callback.frame)}. Release it on teardown.`;
  const worded = reworded(draft, {
    owner: null,
    remedy: draft.words.remedy || (retention.gainsCallbacks ? "" : advice),
    ...(shared.length === 0 && { grownVerb: "Added" }),
  });
  return { ...worded, grown: { ...draft.grown, frames: [...shared, callback.frame] } };
};
