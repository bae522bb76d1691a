import type { Component } from "../findings/finding.ts";
import type { DirectiveSummary } from "../protocol/directives.ts";
import { isMinified } from "../sources/excerpts.ts";
import {
  commonFileName,
  type Excerpt,
  type Frame,
  fileOf,
  type TraceResolver,
  tellingFolders,
  withoutQuery,
} from "../sources/positions.ts";

/** In these, a file is a component. */
const SINGLE_FILES = new Map([
  ["vue", "Vue"],
  ["svelte", "Svelte"],
]);
/** `const Row = observer(`, or `const Row = { setup`, up to the function. */
const DECLARATION = /\b(?:const|let|var)\s+([A-Z][\w$]*)\b[^;}]*$/;
/** What Fast Refresh calls a function that has no name. */
const TEMPORARY = /^_c\d*$/;

function sourceFile(frame: Frame): { stem: string; extension: string } {
  const { url } = frame.original ?? frame;
  const [stem = "", ...rest] = fileOf(url).split(".");
  const extension = rest.at(-1) ?? "";
  // `Users/index.jsx` is `Users`.
  if (stem === "index") return { stem: url.split("/").at(-2) ?? stem, extension };
  return { stem: (SINGLE_FILES.has(extension) ? tellingFolders(url) : "") + stem, extension };
}

export function isInSingleFile(frame: Frame): boolean {
  return SINGLE_FILES.has(sourceFile(frame).extension);
}

/** Such a component is its whole file, wherever the compiler has put its function. */
export function atStartOfFile({ generated, ...frame }: Frame): Frame {
  const url = frame.original?.url ?? withoutQuery(frame.url);
  return { ...frame, functionName: "", original: { url, line: 1, column: 1 } };
}

/** The user's component whose file a frame is in. */
export function singleFileComponent(frame: Frame): Component | undefined {
  const { stem, extension } = sourceFile(frame);
  const framework = frame.library ? undefined : SINGLE_FILES.get(extension);
  return framework ? { name: stem, framework, definedAt: null } : undefined;
}

function declaredName({ lines, firstLine, line, column }: Excerpt): string | undefined {
  const before = [...lines.slice(0, line - firstLine), lines[line - firstLine]?.slice(0, column - 1)];
  return DECLARATION.exec(before.join(" "))?.[1];
}

/** `runtimeName` is that of its function, which is at `frame`. */
export async function componentName(
  { name, framework }: DirectiveSummary,
  runtimeName: string,
  frame: Frame | undefined,
  resolver: TraceResolver,
): Promise<string> {
  const isSingleFile = [...SINGLE_FILES.values()].includes(framework);
  // Angular's is a selector that stands in for a minified class. Elsewhere, a name of its own was declared.
  const isDeclared = name !== runtimeName && framework !== "Angular";
  const isKept = isDeclared || isSingleFile || !frame?.original;
  // A compiler renames a class that refers to itself.
  const asWritten = (given: string): string =>
    TEMPORARY.test(given) ? "" : given.replace(/^_(?=[A-Z])/, "");
  const isNamedByFolder = name === commonFileName(frame);
  if (isKept && asWritten(name) && !isNamedByFolder) return asWritten(name);
  if (!frame) return "(anonymous)";
  if (isInSingleFile(frame)) return sourceFile(frame).stem;
  // Vue's function is one of the component's options.
  const ofFunction = !isSingleFile && asWritten(frame.functionName);
  if (ofFunction) return ofFunction;
  const excerpt = await resolver.excerpt(frame);
  // A bundle's name is none of its components'.
  const isInBundle = excerpt && !frame.original && isMinified(excerpt);
  return (excerpt && declaredName(excerpt)) || (isInBundle ? "(anonymous)" : sourceFile(frame).stem);
}
