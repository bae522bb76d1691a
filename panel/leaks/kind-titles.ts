import type { FindingKind } from "../../core/findings/finding.ts";

export const KIND_TITLES: Record<FindingKind, string> = {
  "growing-collection": "Growing collection",
  "growing-instances": "Instances piling up",
  "detached-elements": "Detached elements",
  "dead-weak-refs": "Dead WeakRefs",
  "growing-array": "Growing array",
  "growing-object": "Growing object",
  "growing-list": "Growing linked list",
  "growing-callbacks": "Callbacks piling up",
  "shim-keys": "Keys held by a shim",
  "shim-orphaned-values": "Orphaned values",
  "shim-outliving-values": "Values outliving their map",
  "directive-missing-unload": "Missing unload",
  "directive-retained": "Kept after unload",
  "directive-leftover": "Left behind by unload",
  "directive-unbalanced": "Unbalanced lifecycle",
  "directive-error": "Callback error",
};
