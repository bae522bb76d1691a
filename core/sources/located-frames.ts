import { PROBE_GLOBAL } from "../protocol/wire.ts";
import { evaluatesModule, isScriptName } from "./evaluated-code.ts";
import { isDocument } from "./inline-scripts.ts";
import { type Dependency, dependencyAt } from "./libraries.ts";
import { namedByCaller } from "./naming/callee-names.ts";
import { runningName } from "./naming/function-names.ts";
import { type Frame, fileOf, type Place, type Position, type Trace, withoutQuery } from "./positions.ts";
import type { ServedFile } from "./served-file.ts";
import { type PrintedFrame, parseStack } from "./stack-parser.ts";

/** A place, in the file that it names. */
export interface Located<Printed extends Place = PrintedFrame> {
  printed: Printed;
  file: ServedFile | null;
  offset: number | null;
}

/** No browser runs these as they are written. */
const COMPILED_LANGUAGE = /\.(?:[cm]?ts|[jt]sx|vue|svelte|astro|coffee)$/;

/** A receiver that tells nothing, and what V8 calls each anonymous function of evaluated code. */
const NOT_A_NAME = /^(?:[\w$]+\.)?eval$|^(?:Object|Module|Proxy|Function)\./;

export function locateIn<Printed extends Place>(file: ServedFile | null, printed: Printed): Located<Printed> {
  return { printed, file, offset: file?.source.offsetOf(printed.line, printed.column) ?? null };
}

/** A page can also load the probe with a script tag, which gives it a URL like any other. */
export function isStandaloneProbe({ printed, file }: Located): boolean {
  return /\/probe\.js(?:$|[?#])/.test(printed.url) && (file?.source.text.includes(PROBE_GLOBAL) ?? false);
}

/** V8 places an `eval` within its inline script rather than within the document, so on the wrong line. */
export function isMisplacedEval({ printed, file, offset }: Located): boolean {
  if (!printed.evaluated || !file || !isDocument(file.source.text)) return false;
  return offset === null || !/^.*(?:eval|Function)/.test(file.source.text.slice(offset, offset + 200));
}

/** For a place without an origin: code that a bundler added, which nobody would change. */
function bundlerCode({ printed, file, offset }: Located<Place>): Dependency | null {
  if (!file || offset === null) return null;
  const { text } = file.source;
  // In a development bundle, webpack marks each line of its own.
  const isWebpack = text.startsWith("/******/", offset - printed.column + 1) || evaluatesModule(text, offset);
  if (isWebpack && printed.line > 1) return { package: "webpack" };
  return file.scriptAt(offset)?.map && !file.isLeftOutAt(offset) ? {} : null;
}

function isGenerated({ printed, file, offset }: Located<Place>): boolean {
  const isNamedAsFile = isScriptName(printed.url) && fileOf(printed.url).includes(".");
  if (isNamedAsFile || COMPILED_LANGUAGE.test(withoutQuery(printed.url))) return true;
  return offset !== null && (file?.scriptAt(offset)?.compiled ?? false);
}

export function namedFrame(located: Located<Place>, functionName: string): Frame {
  const { printed, file, offset } = located;
  const origin = offset === null ? null : file?.originAt(offset);
  const position: Position = { url: printed.url, line: printed.line, column: printed.column };
  if (origin) position.original = origin.place;
  else if (isGenerated(located)) position.generated = true;
  const dependency =
    dependencyAt(position, origin?.dependency ?? null, file?.source.text ?? "") ??
    (origin ? null : bundlerCode(located));
  return { ...position, ...dependency, functionName, library: dependency !== null };
}

function toFrame(located: Located): Frame {
  const { printed, file, offset } = located;
  const name = printed.functionName.replace(NOT_A_NAME, "");
  const isMapped = file && offset !== null && !printed.evaluated && file.originAt(offset);
  return namedFrame(located, isMapped ? runningName(file, offset, name) : name);
}

export function toFrames(stack: readonly Located[]): Frame[] {
  return stack.map(toFrame).map((frame, index, frames) => {
    const { file, offset = null, printed } = stack[index + 1] ?? {};
    const isCalledByUser = frame.library && !frames[index + 1]?.library && !printed?.evaluated;
    return isCalledByUser && file && offset !== null ? namedByCaller(frame, file, offset) : frame;
  });
}

/** What a stack tells before any file is read. */
export function servedTrace(stack: string): Trace {
  return { frames: parseStack(stack).map((printed) => toFrame(locateIn(null, printed))), name: null };
}
