const BASE64 = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
const DIGITS = new Int8Array(128).fill(-1);
for (let digit = 0; digit < BASE64.length; digit++) DIGITS[BASE64.charCodeAt(digit)] = digit;
const COMMA = 44;
const SEMICOLON = 59;

/** A segment's generated column, source, original line, original column and name. */
const FIELDS = 5;
const ABSENT = -1;
/** About 15 ms of work. */
const PART_CHARACTERS = 1_000_000;

/** Numbers count from 0, and -1 stands for none. */
interface Segment {
  generatedColumn: number;
  source: number;
  line: number;
  column: number;
  name: number;
}

function countOf(text: string, code: number): number {
  let count = 0;
  for (let index = 0; index < text.length; index++) if (text.charCodeAt(index) === code) count++;
  return count;
}

/**
 * A source map's `mappings`, decoded into one flat array. The usual decoders make an array for each of a
 * million segments, which takes several times the time and memory.
 */
export class Mappings {
  readonly #segments: Int32Array;
  /** The first segment of each line, and one more for the end. */
  readonly #lines: Int32Array;

  /** Rejects where the text is not Base64 VLQ. `pause` is awaited between the parts of a long one. */
  static async decode(text: string, pause: () => Promise<void>): Promise<Mappings> {
    const mappings = new Mappings(text);
    const lines = mappings.#lines;
    const totals = new Int32Array(FIELDS);
    let pausedAt = 0;
    for (let line = 0, start = 0; line < lines.length - 1; line++) {
      const lineEnd = line === lines.length - 2 ? text.length : text.indexOf(";", start);
      const first = lines[line] as number;
      let count = first;
      totals[0] = 0;
      while (start <= lineEnd) {
        if (start - pausedAt >= PART_CHARACTERS) {
          await pause();
          pausedAt = start;
        }
        const comma = lineEnd - start > PART_CHARACTERS ? text.indexOf(",", start + PART_CHARACTERS) : -1;
        const end = comma < 0 ? lineEnd : Math.min(comma, lineEnd);
        count = mappings.#decodePart(text, start, end, count, totals);
        start = end + 1;
      }
      mappings.#sort(first, count);
      lines[line + 1] = count;
    }
    return mappings;
  }

  private constructor(text: string) {
    const lineCount = countOf(text, SEMICOLON) + 1;
    const mostSegments = Math.min(countOf(text, COMMA) + lineCount, Math.ceil(text.length / 2));
    this.#segments = new Int32Array(mostSegments * FIELDS);
    this.#lines = new Int32Array(lineCount + 1);
  }

  get bytes(): number {
    return this.#segments.byteLength + this.#lines.byteLength;
  }

  /** The segment that covers a column. Of several that begin together, the first. */
  segmentAt(line: number, column: number): Segment | null {
    const first = this.#lines[line];
    const end = this.#lines[line + 1];
    if (first === undefined || end === undefined) return null;
    const last = this.#firstAfter(first, end, column) - 1;
    if (last < first) return null;
    const at = this.#firstAfter(first, last, this.#columnOf(last) - 1) * FIELDS;
    const field = (index: number): number => this.#segments[at + index] as number;
    return { generatedColumn: field(0), source: field(1), line: field(2), column: field(3), name: field(4) };
  }

  #columnOf(segment: number): number {
    return this.#segments[segment * FIELDS] as number;
  }

  #firstAfter(first: number, end: number, column: number): number {
    let low = first;
    for (let high = end; low < high; ) {
      const middle = (low + high) >>> 1;
      if (this.#columnOf(middle) <= column) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  /** Answers with the number of the next segment. */
  #decodePart(text: string, start: number, end: number, first: number, totals: Int32Array): number {
    const segments = this.#segments;
    let count = first;
    let field = 0;
    let value = 0;
    let shift = 0;
    for (let index = start; index <= end; index++) {
      const code = index < end ? text.charCodeAt(index) : COMMA;
      if (code === COMMA) {
        if (shift > 0 || field === 2 || field === 3) throw new SyntaxError("A segment is cut short.");
        if (field === 0) continue;
        for (; field < FIELDS; field++) segments[count * FIELDS + field] = ABSENT;
        count++;
        field = 0;
        continue;
      }
      const digit = DIGITS[code] ?? -1;
      if (digit < 0 || field === FIELDS || shift > 30) throw new SyntaxError("A segment is not Base64 VLQ.");
      value |= (digit & 31) << shift;
      shift += 5;
      if (digit & 32) continue;
      const total = (totals[field] as number) + (value & 1 ? -(value >>> 1) : value >>> 1);
      totals[field] = segments[count * FIELDS + field] = total;
      field++;
      value = shift = 0;
    }
    return count;
  }

  #sort(first: number, end: number): void {
    let inOrder = first + 1;
    while (inOrder < end && this.#columnOf(inOrder - 1) <= this.#columnOf(inOrder)) inOrder++;
    if (inOrder >= end) return;
    const unsorted = this.#segments.slice(first * FIELDS, end * FIELDS);
    const order = Int32Array.from({ length: end - first }, (_, index) => index * FIELDS);
    order.sort((a, b) => (unsorted[a] as number) - (unsorted[b] as number) || a - b);
    order.forEach((from, index) => {
      this.#segments.set(unsorted.subarray(from, from + FIELDS), (first + index) * FIELDS);
    });
  }
}
