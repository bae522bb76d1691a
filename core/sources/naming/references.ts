import { isName, type Token, type TokensBefore } from "./tokens.ts";

/** What the source calls a collection. */
export interface SourceName {
  identifier: string;
  /** Where the identifier stands, so that a source map can restore a mangled one. */
  offset: number;
  /** The collection is one of the values of what the identifier names. */
  within: boolean;
}

/** In `cache.current` and `cache.value`, the box has the name. */
const BOX_PROPERTIES = new Set(["current", "value"]);
const NAMELESS = new Set(["this", "super", "return", "new", "await", "yield", "typeof", "void", "default"]);

export function nameOf(token: Token | undefined): SourceName | null {
  const identifier = token && /^["'`]/.test(token.text) ? token.text.slice(1, -1) : token?.text;
  if (!token || !identifier || NAMELESS.has(identifier) || identifier.length > 80) return null;
  return isName(identifier.replaceAll("-", "_")) ? { identifier, offset: token.offset, within: false } : null;
}

export function within(name: SourceName | null): SourceName | null {
  return name && { ...name, within: true };
}

/** The last name of the path that some tokens begin with: `b` in `a.b ??= new Map()`. */
export function leadingName(tokens: readonly Token[]): SourceName | null {
  let index = 0;
  while (tokens[index + 1]?.text === "." || tokens[index + 1]?.text === "?.") index += 2;
  const name = nameOf(tokens[index]);
  return /^[[.]$/.test(tokens[index + 1]?.text ?? "") ? within(name) : name;
}

function readCallResult(tokens: TokensBefore): SourceName | null {
  const inside = tokens.takeGroup();
  if (!inside) return null;
  if (tokens.peek(1) === "." || tokens.peek(1) === "?.") {
    const method = tokens.take()?.text ?? "";
    tokens.take();
    if (method === "set" || method === "add") return readReference(tokens);
    return /^(?:get|getOrInsert|getOrInsertComputed|at)$/.test(method) ? within(readReference(tokens)) : null;
  }
  const isCall = isName(tokens.peek()) && !NAMELESS.has(tokens.peek()) && tokens.peek() !== "else";
  return isCall ? null : leadingName(inside);
}

/** Names the expression that ends at the next token: `this.cache`, `byId[id]`, `groups.get(key)`, `(a ??= b)`. */
export function readReference(tokens: TokensBefore): SourceName | null {
  tokens.skip("!");
  if (tokens.peek() === ")") return readCallResult(tokens);
  if (tokens.peek() === "]") {
    const [key, ...more] = tokens.takeGroup() ?? [];
    const property = key && more.length === 0 && /^["']/.test(key.text) ? nameOf(key) : null;
    if (property) return property;
    tokens.skip("?.");
    return within(readReference(tokens));
  }
  const name = nameOf(tokens.take());
  if (name && BOX_PROPERTIES.has(name.identifier) && tokens.skip(".", "?.")) {
    return readReference(tokens) ?? name;
  }
  return name;
}
