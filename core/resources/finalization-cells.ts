import { KEEPS_ITS_TARGET } from "../protocol/wire.ts";
import type { Describe } from "./wording.ts";

export const finalizationCells: Describe = ({ detail, piled }) => {
  const keepsTarget = detail === KEEPS_ITS_TARGET;
  return {
    kind: "finalization-cells",
    name: "FinalizationRegistry",
    noun: "cell",
    fate: "waiting for a target that stays alive",
    note: keepsTarget ? "Each held value refers to its own target, which therefore never dies" : undefined,
    verb: "Registered",
    remedy:
      piled > 1 && !keepsTarget
        ? "Register with a token, and call `unregister` on teardown."
        : "See that the held value does not refer to its target, or call `unregister` on teardown.",
  };
};
