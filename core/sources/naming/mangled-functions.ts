import { lastAtMost } from "../source-text.ts";

/** Minifiers give out names of up to three characters. */
const DEFINITION =
  /(?<=\bfunction[ *]|\bclass )[\w$]{1,3}(?![\w$])|(?<![\w$.#])[\w$]{1,3}(?= ?= ?(?:async ?)?(?:function\b|class\b|[\w$]{1,3} ?=>|\([^()]{0,80}\) ?=>))/g;

/** Finds where a minified script defines its functions and classes, which is where its map has their names. */
export class MangledFunctions {
  readonly #text: string;
  #offsets: Map<string, number[]> | undefined;

  constructor(text: string) {
    this.#text = text;
  }

  /** The offset of the last definition of `name` at or before `offset`. */
  definitionBefore(name: string, offset: number): number | undefined {
    if (name.length > 3) return undefined;
    this.#offsets ??= this.#index();
    const offsets = this.#offsets.get(name) ?? [];
    return offsets[lastAtMost(offsets, offset)];
  }

  #index(): Map<string, number[]> {
    const offsets = new Map<string, number[]>();
    for (const { 0: name, index } of this.#text.matchAll(DEFINITION)) {
      const known = offsets.get(name);
      if (known) known.push(index);
      else offsets.set(name, [index]);
    }
    return offsets;
  }
}
