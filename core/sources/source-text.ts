/** The index of the last of some rising numbers that is at most `value`; -1 if there is none. */
export function lastAtMost(rising: ArrayLike<number>, value: number): number {
  let low = 0;
  for (let high = rising.length; low < high; ) {
    const middle = (low + high) >>> 1;
    if ((rising[middle] as number) <= value) low = middle + 1;
    else high = middle;
  }
  return low - 1;
}

/** More lines than any real script has; it bounds the index of a file of nothing but line breaks. */
const MAX_LINES = 2_000_000;

/** A file's text, addressed by line and column (from 1) as engines count them. */
export class SourceText {
  readonly text: string;
  #lineStarts: number[] | undefined;

  constructor(text: string) {
    this.text = text.startsWith("\uFEFF") ? text.slice(1) : text;
  }

  /** Null where the file has no such place, as when it changed after the page loaded it. */
  offsetOf(line: number, column: number): number | null {
    const starts = this.#starts();
    const start = starts[line - 1];
    if (start === undefined) return null;
    const offset = start + column - 1;
    return offset < (starts[line] ?? this.text.length) ? offset : null;
  }

  /** Without its line break. */
  lineText(line: number): string | null {
    const starts = this.#starts();
    const start = starts[line - 1];
    if (start === undefined) return null;
    const next = starts[line];
    if (next === undefined) return this.text.slice(start);
    return this.text.slice(start, next - (this.text.startsWith("\r\n", next - 2) ? 2 : 1));
  }

  placeOf(offset: number): { line: number; column: number } {
    const starts = this.#starts();
    const index = lastAtMost(starts, offset);
    return { line: index + 1, column: offset - (starts[index] ?? 0) + 1 };
  }

  #starts(): number[] {
    if (this.#lineStarts) return this.#lineStarts;
    const starts = [0];
    const lineBreak = /\r\n?|[\n\u2028\u2029]/g;
    while (starts.length < MAX_LINES && lineBreak.test(this.text)) starts.push(lineBreak.lastIndex);
    this.#lineStarts = starts;
    return starts;
  }
}
