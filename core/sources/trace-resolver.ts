import { PROBE_GLOBAL } from "../protocol/wire.ts";
import { BoundedCache } from "./bounded-cache.ts";
import { excerptOf } from "./excerpts.ts";
import { isLibrary } from "./libraries.ts";
import { isDocument } from "./map-links.ts";
import { callsSuper, collectionName, functionName } from "./naming/site-names.ts";
import type { Frame, LoadText, Naming, Trace, TraceResolver } from "./positions.ts";
import { type ServedFile, ServedFiles } from "./served-files.ts";
import { type PrintedFrame, parseStack } from "./stack-parser.ts";

/** Room for every stack that a probe can keep, under both namings. */
const CACHED_STACK_CHARACTERS = 6_000_000;
const ENTRY_CHARACTERS = 100;

/** A frame, and its place in the file that it names. */
interface Located {
  printed: PrintedFrame;
  file: ServedFile | null;
  offset: number | null;
}

/** A page can also load the probe with a script tag, which gives it a URL like any other. */
function isStandaloneProbe({ printed, file }: Located): boolean {
  return /\/probe\.js(?:$|[?#])/.test(printed.url) && (file?.source.text.includes(PROBE_GLOBAL) ?? false);
}

/** V8 places an `eval` within its inline script rather than within the document, so on the wrong line. */
function isMisplacedEval({ printed, file, offset }: Located): boolean {
  if (!printed.evaluated || !file || !isDocument(file.source.text)) return false;
  return offset === null || !/^.*(?:eval|Function)/.test(file.source.text.slice(offset, offset + 200));
}

function toFrame({ printed, file, offset }: Located): Frame {
  const { evaluated, ...served } = printed;
  const origin = offset === null ? null : file?.originAt(offset);
  if (!file || offset === null || !origin) return { ...served, library: isLibrary(served) };
  const position = { ...served, original: origin.place };
  return {
    ...position,
    functionName: evaluated ? served.functionName : functionName(file, offset, served.functionName),
    library: origin.ignored || isLibrary(position),
  };
}

function nameFrom(frames: readonly Located[], naming: Naming): string | null {
  for (const { printed, file, offset } of frames) {
    if (!file || offset === null || printed.evaluated) return null;
    if (!callsSuper(file, offset)) return collectionName(file, offset, naming);
  }
  return null;
}

/** It keeps the files it has read, so each document needs a new one: a reload may bring other code. */
export function createTraceResolver(loadText: LoadText): TraceResolver {
  const files = new ServedFiles(loadText);
  const traces = new BoundedCache<Promise<Trace>>(CACHED_STACK_CHARACTERS);

  async function locate(printed: PrintedFrame): Promise<Located> {
    const file = await files.get(printed.url);
    return { printed, file, offset: file?.source.offsetOf(printed.line, printed.column) ?? null };
  }

  async function trace(stack: string, naming: Naming): Promise<Trace> {
    const located = await Promise.all(parseStack(stack).map(locate));
    const frames = located.filter((frame) => !isStandaloneProbe(frame));
    const placed = frames.filter((frame) => !isMisplacedEval(frame));
    return { frames: placed.map(toFrame), name: nameFrom(frames, naming) };
  }

  return {
    resolve: (stack, naming) =>
      traces.obtain(`${naming} ${stack}`, stack.length + ENTRY_CHARACTERS, () => trace(stack, naming)),
    definitionAt: async (place, functionName) =>
      toFrame(await locate({ ...place, functionName, evaluated: false })),
    variable: async (name) => ({ name, position: null }),
    async excerpt(position) {
      const { file, offset } = await locate({ ...position, functionName: "", evaluated: false });
      if (!file || offset === null) return null;
      const source = position.original ? file.originAt(offset)?.source : file.source;
      return source ? excerptOf(source, position.original ?? position) : null;
    },
    codeAt: async () => null,
    mapProblems: () => [],
  };
}
