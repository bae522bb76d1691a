import { clip } from "../../deep-scan/reflection.ts";
import { field, hasFields, listed } from "../shapes.ts";
import { type Framework, pileReading } from "./framework.ts";

function isScope(value: unknown): boolean {
  return hasFields(value, "$id", "$$nextSibling", "$$watchers");
}

function scopeText(scope: unknown): string {
  return field(scope, "$root") === scope ? "`$rootScope`" : "a scope";
}

export const angularJs: Framework = {
  owns: isScope,
  readPile(growth) {
    const { hops, samples } = growth;
    const sample = samples[0];
    const from = hops.findIndex(({ value }) => isScope(value)) + 1 || -1;
    if (isScope(sample) && field(sample, "$$destroyed") !== true) {
      return pileReading(growth, {
        from,
        subject: `child scopes of ${scopeText(field(sample, "$parent"))}`,
        remedy: "`$destroy()` was never called on the scopes{made}. Call it when their element is removed.",
      });
    }
    const stop = "Call the function that it returns on the `$destroy` event of the scope that needs it.";
    const key = hops.at(-1)?.key;
    if (key === "$$watchers" && isScope(hops.at(-2)?.value)) {
      return pileReading(growth, {
        from,
        subject: `watchers on ${scopeText(hops.at(-2)?.value)}`,
        remedy: `The \`$watch\`{line} is never ended. ${stop}`,
        callbacks: listed(field(sample, "fn")),
      });
    }
    if (hops.at(-2)?.key !== "$$listeners" || typeof key !== "string") return null;
    return pileReading(growth, {
      from,
      subject: `listeners for \`${clip(key, 60)}\` on ${scopeText(hops.at(-3)?.value)}`,
      remedy: `The \`$on\`{line} is never ended. ${stop}`,
      callbacks: listed(sample),
    });
  },
};
