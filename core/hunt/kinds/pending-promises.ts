import { plural } from "../../findings/wording.ts";
import { perCycle } from "../candidate.ts";
import { type GrowthKind, pacePhrase } from "./growth-kind.ts";

export const pendingPromise: GrowthKind = ({ series, label, retained }) => ({
  kind: "pending-promise",
  role: "holder",
  fallbackName: "Promise",
  evidence: `is a promise that stays pending, and gains ${plural(perCycle(series), retained.objects > 0 ? "waiting callback" : "waiting `await`")} ${pacePhrase(series)}`,
  remedy:
    "A promise keeps all that waits on it until it settles. Wait on it once and share the result, or give each use a promise or an `AbortSignal` of its own.",
  grownVerb: "Waited on",
  formerNames: retained.objects > 0 ? [label || "(anonymous)"] : [],
});
