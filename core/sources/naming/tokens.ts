export interface Token {
  /** A string keeps its quotes. */
  text: string;
  offset: number;
}

/** How far back a name is looked for. */
const REACH = 600;

const WORD_CHARACTER = /[\p{ID_Continue}$#]/u;
const OPERATOR = /(?:\?\?=|\|\|=|&&=|[=!]==?|=>|\?\?|\|\||&&|\?\.|\.\.\.|[-+*/%&|^]=)$/;
/** A line up to its `//` comment, passing over strings. */
const CODE_BEFORE_COMMENT = /^(?:[^"'`/\\]|\\.|"[^"]*"|'[^']*'|`[^`]*`|\/(?!\/))*(?=\/\/)/;

export function isName(text: string): boolean {
  return /^#?[\p{ID_Start}$_][\p{ID_Continue}$]*$/u.test(text);
}

function withoutLineComments(code: string): string {
  const lines = code.split("\n");
  // The last line leads up to running code, so a `//` in it is no comment.
  const blanked = lines.map((line, index) =>
    index === lines.length - 1 ? line : (CODE_BEFORE_COMMENT.exec(line)?.[0].padEnd(line.length) ?? line),
  );
  return blanked.join("\n");
}

/** Where the token or block comment that ends at `end` starts; negative if that is out of reach. */
function startOfToken(code: string, end: number): number {
  const last = code.charAt(end - 1);
  if (code.endsWith("*/", end)) return code.lastIndexOf("/*", end - 4);
  let start = end - 1;
  if (`"'\``.includes(last)) {
    do start = start > 0 ? code.lastIndexOf(last, start - 1) : -1;
    while (code[start - 1] === "\\");
    return start;
  }
  if (!WORD_CHARACTER.test(last)) {
    return end - (OPERATOR.exec(code.slice(Math.max(0, end - 3), end))?.[0].length ?? 1);
  }
  while (WORD_CHARACTER.test(code.charAt(start - 1))) start--;
  return start;
}

const OPENERS: Record<string, string> = { ")": "(", "]": "[", "}": "{", ">": "<" };

/**
 * Reads the code before an offset backwards, a token at a time. Going backwards needs no parse of the
 * megabytes above, and works on any dialect.
 */
export class TokensBefore {
  readonly #tokens: Token[] = [];
  /** How many tokens have been taken; set it back to try another reading. */
  taken = 0;

  constructor(text: string, offset: number) {
    const from = Math.max(0, offset - REACH);
    const code = withoutLineComments(text.slice(from, offset));
    for (let end = code.trimEnd().length; end > 0; ) {
      const start = startOfToken(code, end);
      if (start < 0 || (start === 0 && from > 0)) break;
      const token = code.slice(start, end);
      if (!token.startsWith("/*")) this.#tokens.push({ text: token, offset: from + start });
      end = start;
      while (/\s/.test(code.charAt(end - 1))) end--;
    }
  }

  /** The next token's text, or that of one further back; empty past the last. */
  peek(further = 0): string {
    return this.#tokens[this.taken + further]?.text ?? "";
  }

  take(): Token | undefined {
    return this.#tokens[this.taken++];
  }

  /** Takes the next token if it is one of these. */
  skip(...texts: string[]): boolean {
    const matches = texts.includes(this.peek());
    if (matches) this.taken++;
    return matches;
  }

  /** Takes a closing bracket and all up to its opener, and answers with what is between, in reading order. */
  takeGroup(): Token[] | null {
    const closer = this.peek();
    const first = this.taken;
    let depth = 0;
    for (let token = this.take(); token; token = this.take()) {
      if (token.text === closer) depth++;
      if (token.text === OPENERS[closer] && --depth === 0) {
        return this.#tokens.slice(first + 1, this.taken - 1).reverse();
      }
    }
    return null;
  }
}
