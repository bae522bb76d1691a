import type { NativeKind } from "../../core/protocol/wire.ts";

/** The files that run in a tracked page, by their path in the built extension. */
export const PROBE_FILE = "probe.js";
export const READER_FILE = "reader.js";

export function hidingFile(kind: NativeKind): string {
  return `legacy/hide-${kind}.js`;
}
