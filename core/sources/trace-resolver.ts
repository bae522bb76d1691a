import { BoundedCache } from "./bounded-cache.ts";
import { codeEvaluatedAt, evaluatedModules, isScriptName, listingMatcher } from "./evaluated-code.ts";
import { excerptOf } from "./excerpts.ts";
import { HotUpdates, viteModule } from "./hot-updates.ts";
import {
  isMisplacedEval,
  isStandaloneProbe,
  type Located,
  locateIn,
  namedFrame,
  toFrames,
} from "./located-frames.ts";
import { definedName, enclosingName } from "./naming/function-names.ts";
import { sourceIdentifier } from "./naming/identifiers.ts";
import { type CollectionName, callsSuper, collectionName, isSite } from "./naming/site-names.ts";
import {
  type Excerpt,
  type Frame,
  type LoadText,
  type MapProblem,
  type Naming,
  type Place,
  type Position,
  positionOf,
  type ScopeHint,
  type ServedCode,
  type Trace,
  type TraceResolver,
} from "./positions.ts";
import type { ServedFile } from "./served-file.ts";
import { ServedFiles } from "./served-files.ts";
import { parseStack } from "./stack-parser.ts";
import { definitionsAround } from "./syntax/definitions.ts";
import { declarationOf } from "./syntax/scopes.ts";

/** Room for every stack that a probe can keep, under both namings. */
const CACHED_STACK_CHARACTERS = 6_000_000;
const ENTRY_CHARACTERS = 100;

function nameFrom(frames: readonly Located[], naming: Naming): CollectionName {
  for (const { printed, file, offset } of frames) {
    if (!file || offset === null || printed.evaluated) break;
    if (!callsSuper(file, offset)) return collectionName(file, offset, naming);
  }
  return { name: null };
}

function frameAt(file: ServedFile, url: string, offset: number): Frame {
  const printed = { url, ...file.source.placeOf(offset) };
  return namedFrame({ printed, file, offset }, enclosingName(file, offset) ?? "");
}

class Resolver implements TraceResolver {
  revision = 0;
  readonly #files: ServedFiles;
  readonly #updates = new HotUpdates();
  #traces = new BoundedCache<Promise<Trace>>(CACHED_STACK_CHARACTERS);
  #updatesRead: Promise<unknown> = Promise.resolve();

  constructor(loadText: LoadText) {
    this.#files = new ServedFiles(loadText, () => this.#revise());
  }

  resolve(stack: string, naming: Naming): Promise<Trace> {
    const weight = stack.length + ENTRY_CHARACTERS;
    return this.#traces.obtain(`${naming} ${stack}`, weight, () => this.#trace(stack, naming));
  }

  async definitionAt(place: Place, runtimeName: string): Promise<Frame> {
    const located = await this.#locate(place);
    const { file, offset } = located;
    const isRead = file && offset !== null && (runtimeName === "" || file.originAt(offset));
    return namedFrame(located, (isRead ? definedName(file, offset) : null) ?? runtimeName);
  }

  async variable(
    name: string,
    seenFrom: Place,
    scope?: ScopeHint,
  ): Promise<{ name: string; position: Position | null }> {
    const { file, offset } = await this.#locate(seenFrom);
    const outline = offset === null ? null : file?.outlineAt(offset);
    const declared = outline && offset !== null ? declarationOf(outline, name, offset, scope) : null;
    if (!file || declared === null) return { name, position: null };
    return {
      name: sourceIdentifier(file, name, declared),
      position: positionOf(frameAt(file, seenFrom.url, declared)),
    };
  }

  async excerpt(position: Position): Promise<Excerpt | null> {
    const { file, offset } = await this.#locate(position);
    if (!file || offset === null) return null;
    if (!position.original) return excerptOf(file.source, position);
    const origin = file.originAt(offset);
    // After a hot update, the same place can lead to another line.
    const isSame = origin?.place.line === position.original.line;
    return isSame && origin.source ? excerptOf(origin.source, position.original) : null;
  }

  async codeAt(place: Place): Promise<ServedCode | null> {
    const { file, offset } = await this.#locate(place);
    const outline = offset === null ? null : file?.outlineAt(offset);
    if (!file || offset === null || !outline) return null;
    const around = definitionsAround(outline, offset).find(({ parameters }) => parameters);
    return {
      text: file.source.text,
      offset,
      start: around?.parameters?.start ?? outline.span.start,
      end: around?.end ?? outline.span.end,
      declarationOf: (name, at) => declarationOf(outline, name, at),
      frameAt: (at) => frameAt(file, place.url, at),
    };
  }

  mapProblems(): MapProblem[] {
    return this.#files.problems;
  }

  servedText(url: string): Promise<string | null> {
    return this.#files.text(url);
  }

  async evaluatedIn(url: string): Promise<string[]> {
    return [...evaluatedModules((await this.#files.text(url)) ?? "").keys()];
  }

  async noteScript(url: string): Promise<void> {
    if (this.#forgetEvaluated([url])) this.#revise();
    this.#noteIfUpdate(url);
    await this.#updatesRead;
  }

  #noteIfUpdate(url: string): void {
    const isOtherVersion = (other: string): boolean => other !== url && viteModule(other) === viteModule(url);
    if (this.#updates.noteViteModule(url) && this.#files.urls.some(isOtherVersion)) this.#revise();
    if (!this.#updates.noteWebpackUpdate(url)) return;
    const read = this.#files.get(url).then((file) => {
      if (file) this.#forgetEvaluated(this.#updates.readWebpackUpdate(url, file));
      this.#revise();
    });
    this.#updatesRead = Promise.all([this.#updatesRead, read]);
  }

  /** Code that is evaluated again keeps its name, so what was read under that name is out of date. */
  #forgetEvaluated(urls: readonly string[]): boolean {
    const read = this.#files.urls.filter((url) => isScriptName(url) && urls.some(listingMatcher(url)));
    for (const url of read) this.#files.forget(url);
    return read.length > 0;
  }

  #revise(): void {
    this.#traces = new BoundedCache(CACHED_STACK_CHARACTERS);
    this.revision++;
  }

  async #locate<Printed extends Place>(printed: Printed): Promise<Located<Printed>> {
    return locateIn(await this.#files.get(printed.url), printed);
  }

  async #trace(stack: string, naming: Naming): Promise<Trace> {
    const printed = parseStack(stack);
    for (const { url } of printed) this.#noteIfUpdate(url);
    await this.#updatesRead;
    const located = await Promise.all(printed.map((frame) => this.#locate(frame)));
    const ofPage = located.filter((frame) => !isStandaloneProbe(frame));
    const older = await Promise.all(
      ofPage.map((frame, index) => this.#inReplacedCode(frame, ofPage[index + 1])),
    );
    older[0] ??= this.#asStrayed(ofPage[0], naming);
    const frames = ofPage.map((frame, index) => older[index] ?? frame);
    return {
      frames: toFrames(frames.filter((frame) => !isMisplacedEval(frame))),
      ...nameFrom(frames, naming),
      ...(older.some(Boolean) && { replaced: older[0] ? "site" : "caller" }),
    };
  }

  /** The frame in the code that it ran in, where a hot update has replaced that. */
  async #inReplacedCode(frame: Located, caller: Located | undefined): Promise<Located | null> {
    const { printed, file, offset } = frame;
    if (!this.#updates.hasUpdated(printed.url)) {
      const source = offset === null ? undefined : file?.originAt(offset)?.place.url;
      return this.#updates.isReplaced(printed.url, file, source) ? frame : null;
    }
    // Every version of an evaluated module has one name, but its top level is called by the script that carries it.
    if (!caller?.file || caller.offset === null) return null;
    if (!this.#updates.isReplaced(caller.printed.url, caller.file, printed.url)) return null;
    const code = codeEvaluatedAt(caller.file.source.text, caller.offset);
    return code === null ? null : locateIn(await this.#files.read(printed.url, code), printed);
  }

  /** In an evaluated module, a frame that the new code has no call for ran in an earlier version, which is gone. */
  #asStrayed(frame: Located | undefined, naming: Naming): Located | null {
    if (!frame || !this.#updates.hasUpdated(frame.printed.url)) return null;
    const { printed, file, offset } = frame;
    return file && offset !== null && isSite(file, offset, naming) ? null : locateIn(null, printed);
  }
}

/** It keeps the files it has read, so each document needs a new one: a reload may bring other code. */
export function createTraceResolver(loadText: LoadText): TraceResolver {
  return new Resolver(loadText);
}
