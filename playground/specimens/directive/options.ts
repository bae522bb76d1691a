const SPACE = /\s*/y;
const STRING = /"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'/sy;
const NUMBER = /[+-]?(?:0x[\da-f]+|(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?)|[+-]Infinity/iy;
const WORD = /[\p{ID_Start}$_][\p{ID_Continue}$]*/uy;
const ESCAPE = /\\(?:u\{([\da-fA-F]+)\}|u([\da-fA-F]{4})|x([\da-fA-F]{2})|(.))/gs;

const ESCAPED: Record<string, string> = { b: "\b", f: "\f", n: "\n", r: "\r", t: "\t", v: "\v", 0: "\0" };
const CONSTANTS: Record<string, unknown> = {
  true: true,
  false: false,
  null: null,
  undefined: undefined,
  NaN: Number.NaN,
  Infinity: Number.POSITIVE_INFINITY,
};

function unquote(literal: string): string {
  return literal.slice(1, -1).replace(ESCAPE, (_, braced, unit, byte, character) => {
    if (character !== undefined) return ESCAPED[character] ?? character;
    return String.fromCodePoint(Number.parseInt(braced ?? unit ?? byte, 16));
  });
}

/** `Number` reads no sign before a hexadecimal. */
function toNumber(literal: string): number {
  const magnitude = Number(literal.replace(/^[+-]/, ""));
  return literal.startsWith("-") ? -magnitude : magnitude;
}

/** Reads one JavaScript literal, and throws at anything that would have to be evaluated. */
class LiteralReader {
  readonly #text: string;
  #at = 0;

  constructor(text: string) {
    this.#text = text;
  }

  readAll(): unknown {
    const value = this.#value();
    this.#skipSpace();
    return this.#at === this.#text.length ? value : this.#fail();
  }

  #value(): unknown {
    if (this.#accept("{")) return Object.fromEntries(this.#list("}", () => this.#property()));
    if (this.#accept("[")) return this.#list("]", () => this.#value());
    const primitive = this.#stringOrNumber();
    if (primitive !== undefined) return primitive;
    const word = this.#token(WORD) ?? "";
    return Object.hasOwn(CONSTANTS, word) ? CONSTANTS[word] : this.#fail();
  }

  #property(): [string | number, unknown] {
    const key = this.#stringOrNumber() ?? this.#token(WORD) ?? this.#fail();
    return this.#accept(":") ? [key, this.#value()] : this.#fail();
  }

  #list<Item>(close: string, readItem: () => Item): Item[] {
    const items: Item[] = [];
    while (!this.#accept(close)) {
      items.push(readItem());
      if (!this.#accept(",")) return this.#accept(close) ? items : this.#fail();
    }
    return items;
  }

  #stringOrNumber(): string | number | undefined {
    const string = this.#token(STRING);
    if (string !== undefined) return unquote(string);
    const number = this.#token(NUMBER);
    return number === undefined ? undefined : toNumber(number);
  }

  #token(pattern: RegExp): string | undefined {
    this.#skipSpace();
    return this.#match(pattern);
  }

  #accept(punctuation: string): boolean {
    this.#skipSpace();
    if (this.#text[this.#at] !== punctuation) return false;
    this.#at++;
    return true;
  }

  #skipSpace(): void {
    this.#match(SPACE);
  }

  #match(pattern: RegExp): string | undefined {
    pattern.lastIndex = this.#at;
    const matched = pattern.exec(this.#text)?.[0];
    this.#at += matched?.length ?? 0;
    return matched;
  }

  #fail(): never {
    throw new SyntaxError(`Not a literal at ${this.#at}`);
  }
}

/** An attribute's value as an object body (`width: 100, height: 200`), else as a value, else as text. */
export function parseOptions(text: string): unknown {
  for (const candidate of [`{${text}}`, text]) {
    try {
      return new LiteralReader(candidate).readAll();
    } catch {
      // On to the next reading.
    }
  }
  return text;
}
