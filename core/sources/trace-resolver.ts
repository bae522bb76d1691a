import { isLibrary } from "./libraries.ts";
import type { LoadText, TraceResolver } from "./positions.ts";
import { parseStack } from "./stack-parser.ts";

export function createTraceResolver(_loadText: LoadText): TraceResolver {
  return {
    async resolve(stack) {
      const frames = parseStack(stack).map(({ evaluated, ...frame }) => ({ ...frame, library: isLibrary(frame) }));
      return { frames, name: null };
    },
  };
}
