import type { Span } from "./inline-scripts.ts";
import type { Origin, SourceMap } from "./maps/source-map.ts";
import type { SourceText } from "./source-text.ts";
import { Outline } from "./syntax/outline.ts";

export interface Script extends Span {
  /** It links to a source map, usable or not, so a compiler wrote it. */
  compiled: boolean;
  map: SourceMap | null;
}

const CONSTRUCTION = /^new (?!class\b|function\b)[\w$]/;

/** A script or document as the page got it, with its source maps. */
export class ServedFile {
  readonly source: SourceText;
  readonly #scripts: Script[];
  readonly #outlines = new Map<Span, Outline>();

  constructor(source: SourceText, scripts: Script[]) {
    this.source = source;
    this.#scripts = scripts;
  }

  /** What its maps and outlines take beside its text. */
  get bytes(): number {
    return this.#scripts.reduce((sum, { map }) => sum + (map?.bytes ?? 0), 3 * this.source.text.length);
  }

  sourceUrls(): string[] {
    return this.#scripts.flatMap(({ map }) => map?.sourceUrls() ?? []);
  }

  scriptAt(offset: number): Script | undefined {
    return this.#scripts.find(({ start, end }) => start <= offset && offset < end);
  }

  originAt(offset: number): Origin | null {
    const origin = this.#mappedAt(offset);
    if (origin?.isOverrun) return null;
    // `a = new A; a.run()` is minified to `new A().run()`, which maps to the second statement. The class's name does not.
    const isConstruction = CONSTRUCTION.test(this.source.text.slice(offset, offset + 15));
    const named = origin && isConstruction ? this.#mappedAt(offset + "new ".length) : null;
    const isInlined =
      named?.exact && named.place.url === origin?.place.url && named.place.line < origin.place.line;
    return isInlined ? named : origin;
  }

  /** Whether its map skips a long stretch here, such as a whole dependency. */
  isLeftOutAt(offset: number): boolean {
    return this.#mappedAt(offset)?.isOverrun ?? false;
  }

  #mappedAt(offset: number): Origin | null {
    const script = this.scriptAt(offset);
    if (!script?.map) return null;
    // Stacks count from the top of the document, and an inline script's map from the top of the script.
    const top = this.source.placeOf(script.start);
    const { line, column } = this.source.placeOf(offset);
    return script.map.originOf(line - top.line + 1, line === top.line ? column - top.column + 1 : column);
  }

  /** Null outside any script, as in an event handler attribute. */
  outlineAt(offset: number): Outline | null {
    const script = this.scriptAt(offset);
    if (!script) return null;
    const outline = this.#outlines.get(script) ?? new Outline(this.source.text, script);
    this.#outlines.set(script, outline);
    return outline;
  }
}
