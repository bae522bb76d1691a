import type { Describe } from "./wording.ts";

export const finalizationCells: Describe = ({ piled }) => ({
  kind: "finalization-cells",
  name: "FinalizationRegistry",
  noun: "cell",
  fate: "waiting for a target that stays alive",
  verb: "Registered",
  remedy:
    piled > 1
      ? "Register with a token, and call `unregister` on teardown."
      : "See that the held value does not refer to its target, or call `unregister` on teardown.",
});
