import type { GrowthKind } from "./growth-kind.ts";
import { sizePhrase } from "./large-values.ts";

export const wasmMemory: GrowthKind = ({ series }) => ({
  kind: "growing-buffer",
  role: "holder",
  fallbackName: "WebAssembly.Memory",
  evidence: `is a WebAssembly memory that ${sizePhrase(series)}`,
  remedy:
    "Such a memory never shrinks. Free what the action allocates in the module, so that the space is used again.",
  grownVerb: "Grown",
});
