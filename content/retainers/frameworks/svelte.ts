import { kindOf } from "../../deep-scan/reflection.ts";
import { field, hasFields, listed, objectOf } from "../shapes.ts";
import { type Framework, pileReading, placeReading } from "./framework.ts";

/** Svelte 5: `$state` and `$derived` are signals, and each lists the effects that read it. */

const DESTROYING =
  "Call `unmount()` on a component that `mount()` made, or the function that `$effect.root()` returns.";

function isSignal(value: unknown): boolean {
  return hasFields(value, "v", "reactions", "equals");
}

function isEffect(value: unknown): boolean {
  return hasFields(value, "fn", "deps", "teardown", "first");
}

export const svelte: Framework = {
  owns: () => false,
  readPile(growth) {
    const { hops, samples } = growth;
    const sample = samples[0];
    const holder = objectOf(hops.at(-1)?.value);
    if (isSignal(sample) && !hasFields(sample, "fn") && holder && kindOf(holder) === "Map") {
      return pileReading(growth, { from: -1, subject: "entries of a `$state` array or object", remedy: "" });
    }
    if (!isEffect(sample) && !(isSignal(sample) && hasFields(sample, "fn"))) return null;
    const from = hops.findLastIndex(
      ({ key }, index) => key === "reactions" && isSignal(hops[index - 1]?.value),
    );
    // Another effect's list of what it reads gives a signal no name.
    const isNamed = from >= 0 && hops[from - 2]?.key !== "deps";
    return pileReading(growth, {
      from,
      subject: isNamed ? "effects that read {holder}" : "running effects",
      remedy: isEffect(sample)
        ? `They are never destroyed. ${DESTROYING}`
        : `They are \`$derived\` values, which stay listed while an effect reads them. ${DESTROYING} If that is done, look for a newer Svelte.`,
      callbacks: listed(field(sample, "fn")),
      isAddedByCallback: true,
    });
  },
  readPlace(growth) {
    const { hops } = growth;
    const at = hops.findLastIndex(({ key }, index) => key === "v" && isSignal(hops[index - 1]?.value));
    return at < 0 ? null : placeReading({ from: at, to: at + 1 });
  },
};
