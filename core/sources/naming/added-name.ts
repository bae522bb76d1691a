import { leadingName, readReference, type SourceName } from "./references.ts";
import { TokensBefore } from "./tokens.ts";

/** Engines point at a method's name (Firefox, after `?.`, at its bracket), or at an assignment's operator. */
export const ADDITION = /(?<=\.\s{0,40})[\w$]+\s*(?:\?\.)?\(|(?<=\?\.[\w$]{1,40})\(|(?:\?\?|\|\|)?=(?![=>])/y;
export const NEXT_ADDITION =
  /(?<=\.)(?:set|add|push|unshift|splice|getOrInsert\w{0,8})\b|(?<=\]\s{0,4})(?:\?\?|\|\|)?=(?![=>])/;

/** `push.call(list, …)` adds to its first argument. */
function borrowedReceiver(text: string, offset: number): SourceName | null {
  const call = /^(?:call|apply)\s*\([\w$#.\s]+/.exec(text.slice(offset, offset + 200))?.[0];
  if (!call) return null;
  const path = [...call.matchAll(/[\w$#]+|\./g)].slice(1);
  return leadingName(path.map((match) => ({ text: match[0], offset: offset + match.index })));
}

/** Names the collection that the call or assignment at an offset adds to. */
export function addedName(text: string, offset: number): SourceName | null {
  const tokens = new TokensBefore(text, offset);
  if (tokens.skip(".", "?.")) {
    const isBorrowed = /^(?:call|apply)\b/.test(text.slice(offset, offset + 6));
    return isBorrowed ? borrowedReceiver(text, offset) : readReference(tokens);
  }
  if (tokens.peek() === "]") return tokens.takeGroup() && readReference(tokens);
  tokens.take();
  return tokens.skip(".", "?.") ? readReference(tokens) : null;
}
