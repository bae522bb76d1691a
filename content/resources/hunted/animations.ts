import { referent } from "../../base/weak-refs.ts";
import { prototypeNamed } from "../calls.ts";
import { Acquisition, acquire, type Resource } from "../ledger.ts";
import { memberOf } from "./natives.ts";
import { huntCalls, huntedKey } from "./until-hunt-ends.ts";

const effectOf = memberOf<object>("Animation", "effect");
const stateOf = memberOf<AnimationPlayState>("Animation", "playState");
const timingOf = memberOf<ComputedEffectTiming>("AnimationEffect", "getComputedTiming");

/** The document keeps each that runs, and its element, even a removed one. Those that end are only waited for. */
export const endlessAnimations: Resource = {
  kind: "animation",
  watch() {
    huntCalls(prototypeNamed("Element"), "animate", (element: object, _, wrapper, animation: object) => {
      if (timingOf(effectOf(animation)).endTime === Infinity)
        acquire(new Acquisition(endlessAnimations, huntedKey(), "", element, animation), wrapper);
    });
  },
  lasts({ callback }: Acquisition) {
    const state = stateOf(referent(callback));
    return state === "running" || state === "paused";
  },
};
