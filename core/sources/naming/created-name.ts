import { nameOf, readReference, type SourceName, within } from "./references.ts";
import { isName, TokensBefore } from "./tokens.ts";

const ASSIGNMENTS = ["=", "??=", "||=", "&&="];
const DECLARING = /^(?:const|let|var|private|protected|public|readonly|static|override|accessor)$/;
const STATEMENT_WORDS = /^(?:return|yield|case|else|throw)$/;

/** Calls that hand back what they are given, or a box around it. */
const WRAPPERS =
  /^(?:use(?:Ref|State|Memo|Signal|Callback|EffectEvent)|memo|forwardRef|debounce|throttle|(?:shallow)?(?:ref|reactive|readonly)|markRaw|(?:create)?signal|observable|writable|atom|proxy|freeze|seal|\$state)$/i;

/** Takes `name: Type`, leaving the name. `a ? b : c = …` and `{a: b = …}` look alike, and are left whole. */
function skipTypeAnnotation(tokens: TokensBefore): void {
  const start = tokens.taken;
  let certain = tokens.peek() === "]" && tokens.peek(1) === "[";
  do {
    while (/^[>\])}]$/.test(tokens.peek())) {
      certain ||= tokens.peek() === ">";
      tokens.takeGroup();
    }
    certain ||= /^(?:[A-Z]\w{2,}|any|unknown)$/.test(tokens.peek());
    if (isName(tokens.peek())) tokens.take();
  } while (tokens.skip(".", "|", "&"));
  const annotated = tokens.skip(":");
  tokens.skip("?", "!");
  if (!annotated || !(certain || DECLARING.test(tokens.peek(1)))) tokens.taken = start;
}

function readAssignee(tokens: TokensBefore): SourceName | null {
  skipTypeAnnotation(tokens);
  const start = tokens.taken;
  if (tokens.peek() === "]") {
    // `const [items, setItems] = useState(…)`
    const pattern = tokens.takeGroup();
    if (DECLARING.test(tokens.peek()) || tokens.peek() === ",") return nameOf(pattern?.[0]);
    tokens.taken = start;
  }
  return readReference(tokens);
}

/** Takes one operand, with its calls, members and comparisons. */
function skipOperand(tokens: TokensBefore): void {
  for (let next = tokens.peek(); next !== "" && !STATEMENT_WORDS.test(next); next = tokens.peek()) {
    if (/^[)\]}]$/.test(next)) tokens.takeGroup();
    else if (/^[\w$#"'`]|^(?:[.!<>]|\?\.|!==?|===?)$/.test(next)) tokens.take();
    else return;
  }
}

/** After `(`: brackets that only group, or the first argument of a wrapper. */
function readOutsideBracket(tokens: TokensBefore): SourceName | null {
  if (tokens.peek() === ">") tokens.takeGroup();
  if (isName(tokens.peek())) {
    if (!WRAPPERS.test(tokens.take()?.text ?? "")) return null;
    while (tokens.skip(".")) tokens.take();
  }
  return readDestination(tokens);
}

/** After `,`: `outer.set(key, …)`, or a class field compiled to `define(this, "name", …)`. */
function readLaterArgument(tokens: TokensBefore): SourceName | null {
  if (/^["'`]/.test(tokens.peek()) && tokens.peek(1) === "," && tokens.peek(3) === "(") {
    return nameOf(tokens.take());
  }
  skipOperand(tokens);
  const isValue = tokens.skip("(") && tokens.skip("set", "getOrInsert") && tokens.skip(".", "?.");
  return isValue ? within(readReference(tokens)) : null;
}

/** Names the place that the expression after the next token goes to. */
function readDestination(tokens: TokensBefore): SourceName | null {
  if (tokens.skip(...ASSIGNMENTS)) return readAssignee(tokens);
  if (tokens.skip("(")) return readOutsideBracket(tokens);
  if (tokens.skip(",")) return readLaterArgument(tokens);
  if (tokens.peek() === ":" && /^[{,]$/.test(tokens.peek(2))) {
    tokens.take();
    return nameOf(tokens.take());
  }
  if (tokens.skip("||", "??", "&&", "?", ":")) {
    skipOperand(tokens);
    return readDestination(tokens);
  }
  // `useMemo(() => new Map())`. Any other function that returns one leaves the naming to its callers.
  const isInitialiser = tokens.skip("=>") && tokens.skip(")") && tokens.skip("(") && tokens.skip("(");
  return isInitialiser ? readOutsideBracket(tokens) : null;
}

/** Engines point at `new`, or at the last name of a call such as `Map.groupBy(…)`. */
export const CREATION = /new\b|[\w$]+\s*(?:<[^()\n]{0,200}>)?\(/y;
export const NEXT_CREATION = /\bnew\s/;

/** Names the collection made by the expression at an offset. */
export function createdName(text: string, offset: number): SourceName | null {
  const tokens = new TokensBefore(text, offset);
  while (tokens.skip(".", "?.")) {
    while (/^[)\]]$/.test(tokens.peek())) tokens.takeGroup();
    if (isName(tokens.peek())) tokens.take();
  }
  tokens.skip("new");
  return readDestination(tokens);
}

/** Names the variable or field that the function or class at an offset is stored in. */
export function destinationName(text: string, offset: number): SourceName | null {
  const tokens = new TokensBefore(text, offset);
  // A function in brackets is called at once, and what is stored is its result.
  const isCalledAtOnce = tokens.peek() === "(" && !isName(tokens.peek(1)) && tokens.peek(1) !== ">";
  const name = isCalledAtOnce ? null : readDestination(tokens);
  return name?.within ? null : name;
}
